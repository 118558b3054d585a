package workspace

import (
	"context"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// PathWord returns a path from the project's root as a word of a command that the user is to type.
func (w *Workspace) PathWord(fromRoot string) string {
	typed := w.FromCwd(fromRoot)
	if w.Cwd != w.Dir && !strings.Contains(typed, "/") && typed != "." && typed != ".." {
		// A bare word would first be taken for the name of a component, which may be another.
		typed = "./" + typed
	}
	return refusal.Word(advice.NoOption(typed))
}

// WordFor returns what names a component in a command that the user is to type. A subproject's goes by its
// path, since another project may have a component of the same name.
func (w *Workspace) WordFor(c *Component) string {
	if c.Project.Owner == nil {
		return refusal.Word(c.Name)
	}
	return w.PathWord(c.Path)
}

// AdviseFirstPublish is the command that publishes a git root which has no remote yet.
func (w *Workspace) AdviseFirstPublish() string {
	return w.GitInRoot("remote add origin URL") + " && git scmproj publish"
}

// HasNoRemote reports whether the root is a git repository with no remote.
func (w *Workspace) HasNoRemote(ctx context.Context) bool {
	return w.Repo != nil && hasNoRemote(ctx, w.Repo)
}

// GitInRoot returns a git command that acts on the root, even if the user is inside a component.
func (w *Workspace) GitInRoot(args string) string {
	return vcs.CommandIn(meta.Git, w.ToRepo(), args)
}

// kindAbove returns the system of the nearest repository at or above dir.
func (w *Workspace) kindAbove(dir string) meta.VCS {
	for dir := range upwards(dir) {
		if repo, err := w.Systems.Open(dir); err == nil {
			return repo.Kind()
		}
	}
	return meta.Git
}

// RootRefusal gives err as the reason of the root, unless it lists reasons of its own.
func RootRefusal(w *Workspace, summary string, err error) error {
	refused := &refusal.Error{Summary: summary, Reasons: []refusal.Reason{refusal.Because(w.RepoPath, err)}}
	if listing, ok := errors.AsType[*refusal.Error](err); ok && len(listing.Reasons) > 0 {
		return &refusal.Error{Summary: refusal.NothingChanged + listing.Summary, Reasons: listing.Reasons, Next: listing.Next}
	}
	if vcs.FailedAs(err, vcs.Refused) {
		refused.Reasons[0].Next = "check the URL of the root's remote, and your access to it"
	}
	if w.ID != "" {
		refused.Next = "This is a subproject. To act on the whole workspace, add --top."
	}
	return refused
}
