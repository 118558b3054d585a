package patch

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// A State is how far a patch has come.
type State string

// The states.
const (
	Open State = "open"
	// Testing is an open patch that someone was asked to try.
	Testing   State = "testing"
	Released  State = "released"
	Withdrawn State = "withdrawn"
)

// A Listed is one patch.
type Listed struct {
	Subject
	Patch  string       `json:"patch"`
	State  State        `json:"state"`
	Author string       `json:"author"`
	Base   vcs.Revision `json:"base"`
	Tip    vcs.Revision `json:"tip"`
	// Source is empty for the library's own remote, and else a fork's URL or "file".
	Source   string     `json:"source"`
	Commits  []git.Node `json:"commits"`
	Releases []string   `json:"releases"`
	// Asked has those who were asked to try it. Passed and Failed have those who reported on its tip.
	Asked  []string `json:"asked"`
	Passed []string `json:"passed"`
	Failed []string `json:"failed"`
}

// A List is every patch of some components.
type List struct {
	Patches  []*Listed        `json:"patches"`
	Refusals []refusal.Reason `json:"refusals"`
}

// List asks the libraries for their patches. If some cannot be asked, it returns the rest and an error.
func (s *Session) List(ctx context.Context, words []string) (*List, error) {
	components, err := s.several(ctx, words)
	if err != nil {
		return nil, err
	}
	opened, failed := s.openAll(ctx, components, func(*component) library.Options { return library.Options{Idle: true} })
	list := &List{Patches: []*Listed{}, Refusals: append([]refusal.Reason{}, failed...)}
	type job struct {
		*component
		patch *library.Patch
		into  *Listed
	}
	var jobs []job
	for _, c := range opened {
		for _, p := range c.lib.Patches {
			listed := &Listed{Subject: c.subject(), Patch: p.Label, Tip: p.Tip}
			jobs, list.Patches = append(jobs, job{c, p, listed}), append(list.Patches, listed)
		}
	}
	if err := parallel.Each(s.Workspace.DiskJobs(), jobs, func(j job) error { return j.describe(ctx, j.patch, j.into) }); err != nil {
		return nil, err
	}
	return list, incomplete(ctx, "list", list.Refusals)
}

func (c *component) describe(ctx context.Context, p *library.Patch, listed *Listed) error {
	contents, err := c.lib.Contents(ctx, p)
	if err != nil {
		return err
	}
	listed.Author, listed.Base, listed.Commits = contents.Author, contents.Base, append([]git.Node{}, contents.Commits...)
	if listed.Releases, err = c.lib.ReleasesOf(ctx, p); err != nil {
		return err
	}
	if p.Source != c.lib.URL {
		listed.Source = repourl.Mask(p.Source)
	}
	c.addTesters(p, listed)
	switch {
	case len(listed.Releases) > 0:
		listed.State = Released
	case p.Source == "":
		listed.State = Withdrawn
	case len(listed.Asked) > 0:
		listed.State = Testing
	default:
		listed.State = Open
	}
	return nil
}

func (c *component) addTesters(p *library.Patch, listed *Listed) {
	listed.Asked, listed.Passed, listed.Failed = []string{}, []string{}, []string{}
	for _, request := range c.lib.Of(record.Request) {
		if request.Patch == p.Name && slices.Contains(library.IDs(listed.Commits), request.Tip) {
			listed.Asked = append(listed.Asked, request.To...)
		}
	}
	slices.Sort(listed.Asked)
	listed.Asked = lookup.Distinct(listed.Asked, strings.ToLower)
	for _, report := range c.lib.Reports() {
		switch {
		case report.Patch != p.Name || report.Tip != p.Tip:
		case report.Result.IsFailure():
			listed.Failed = append(listed.Failed, report.From)
		default:
			listed.Passed = append(listed.Passed, report.From)
		}
	}
}
