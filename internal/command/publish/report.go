package publish

import (
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A Report says what the remotes have, and what was pushed, in that order.
type Report struct {
	DryRun      bool                   `json:"dryRun"`
	Pins        []*AskedPin            `json:"pins"`
	Pushes      []Push                 `json:"pushes"`
	DroppedPins []workspace.DroppedPin `json:"droppedPins,omitempty"`
	// Branches lists the components that were first put on another branch.
	Branches []*topics.Placement `json:"branches,omitempty"`
	// Uploads lists the files in git-lfs that were sent for a commit that was there without them.
	Uploads []Upload `json:"uploads,omitempty"`
	// Topic is the one that the changes were uploaded under.
	Topic string `json:"topic,omitempty"`
	// Rewritten lists the repositories whose commits were first copied, for want of a Change-Id there or below.
	Rewritten []Rewritten `json:"rewritten,omitempty"`
	// KeptTags lists the tags that stay on this machine.
	KeptTags []KeptTag `json:"keptTags,omitempty"`
}

// A Push is one branch or tag that was pushed.
type Push struct {
	Path     string       `json:"path"`
	Branch   string       `json:"branch"`
	Revision vcs.Revision `json:"revision"`
	To       string       `json:"to"`
	UpToDate bool         `json:"upToDate"`
	// Tag is set in place of Branch.
	Tag string `json:"tag,omitempty"`
	// Review is set for an upload to Gerrit. Branch is then the one that the changes are for.
	Review bool `json:"review,omitempty"`
	// Said is what the server had to say.
	Said string `json:"said,omitempty"`
	// URL and Target are the repository and the branch that got it.
	URL, Target string `json:"-"`
}

// An Upload is of files in git-lfs, to the remote of the repository at Path.
type Upload struct {
	Path  string   `json:"path"`
	Files []string `json:"files"`
}

// Rewritten is a repository whose commits were replaced by copies.
type Rewritten struct {
	Path string       `json:"path"`
	From vcs.Revision `json:"from"`
	To   vcs.Revision `json:"to"`
	// ChangeIDs counts the commits that got one. With none, only pins changed.
	ChangeIDs int `json:"changeIds"`
}

// A KeptTag is one that is not pushed, which is no failure.
type KeptTag struct {
	Path string `json:"path"`
	Tag  string `json:"tag"`
	Why  string `json:"why"`
}

func (p *publisher) recordPush(s *plannedPush) {
	if s.err == nil && len(s.missing) > 0 && (s.isFilesOnly || s.pushed.UpToDate) {
		p.report.Uploads = append(p.report.Uploads, Upload{Path: s.path, Files: git.LFSPaths(s.missing)})
	}
	if s.pushed != nil {
		p.report.Pushes = append(p.report.Pushes, Push{
			Path: s.path, Branch: s.to.Branch, Revision: s.to.Tip, To: s.to.Name, UpToDate: s.pushed.UpToDate, Said: s.pushed.Said,
			URL: s.to.URL, Target: s.to.Target, Review: s.isUpload, Tag: s.tag,
		})
	}
	if s.pushed == nil || s.pushed.UpToDate || p.DryRun {
		return
	}
	step := &journal.Push{Path: p.w.Place(s.path), Name: s.to.Branch, Revision: s.to.Tip}
	if s.isUpload {
		step.Name = s.to.Target
	} else if s.tag != "" {
		step.Name, step.Revision = s.tag, s.object
	}
	if err := p.writer.Record(step); err != nil {
		p.w.Warn(s.path + " is pushed, but history will not show it: " + err.Error())
	}
}
