package workspace

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/trust"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// maxNesting is how many levels of subprojects may lie below a root.
const maxNesting = 32

// checkNesting refuses a subproject that contains itself, or lies too deep.
func checkNesting(p *Project) error {
	if p.Owner == nil {
		return nil
	}
	chain := []string{p.Owner.Name + " (" + p.Owner.Source.URL + ")"}
	for outer := p.Owner.Project; ; outer = outer.Owner.Project {
		name := "the root"
		if outer.Owner != nil {
			name = outer.Owner.Name
		}
		chain = append(chain, name+" ("+outer.url()+")")
		if p.repeats(outer) {
			slices.Reverse(chain)
			return &meta.Problem{
				At: p.Owner.Config.URLAt, Cause: "a project contains itself: " + strings.Join(chain, " -> "),
				Fix: "remove one of these components from its project",
			}
		}
		if outer.Owner == nil {
			break
		}
	}
	if len(chain) > maxNesting+1 {
		return &meta.Problem{At: p.Owner.Config.At, Cause: fmt.Sprintf("subprojects are nested more than %d levels deep", maxNesting)}
	}
	return nil
}

func (p *Project) url() string {
	if p.Owner != nil {
		return p.Owner.Source.URL
	}
	return p.Origin
}

// repeats allows one repository to hold different projects on different branches.
func (p *Project) repeats(outer *Project) bool {
	if !repourl.Same(p.url(), outer.url()) && !repourl.Same(p.url(), outer.Dir) {
		return false
	}
	branch := p.Owner.Source.Branch
	return branch == "" || branch == outer.Position.Branch || bytes.Equal(p.configFile, outer.configFile)
}

// CheckURL refuses a repository on this machine that a project from a server names. The user's own
// override may name any.
func (w *Workspace) CheckURL(ctx context.Context, c *Component) error {
	if c.Config.URL != c.Config.SharedURL {
		return nil
	}
	return trust.Check(ctx, w.Setting, trust.Mention{URL: c.Source.URL, Origin: c.Project.Origin, At: c.Config.URLAt}, "checkout")
}

// IsSmuggled reports whether the repository at place, or one on the way to it, has its control directory
// versioned by an outer repository of the other system. Someone else then wrote its settings and hooks.
func (w *Workspace) IsSmuggled(ctx context.Context, place string) (bool, error) {
	var holders []vcs.Repository
	if w.Repo != nil {
		holders = append(holders, w.Repo)
	}
	for prefix := range relpath.Prefixes(relpath.Below(place, w.RootPlace)) {
		repo, err := w.OpenRepo(relpath.OnDisk(w.Dir, prefix))
		if repo == nil {
			if err != nil {
				return false, err
			}
			continue
		}
		for _, holder := range holders {
			if versioned, err := versionsRepository(ctx, holder, repo); versioned || err != nil {
				return versioned, err
			}
		}
		holders = append(holders, repo)
	}
	return false, nil
}

func versionsRepository(ctx context.Context, holder, inner vcs.Repository) (bool, error) {
	// No system versions a control directory of its own kind.
	if holder.Kind() == inner.Kind() {
		return false, nil
	}
	for _, sign := range []string{".git", ".git/HEAD", ".bzr", ".bzr/branch-format"} {
		file := relpath.Between(holder.Dir(), relpath.OnDisk(inner.Dir(), sign))
		if _, err := os.Lstat(relpath.OnDisk(holder.Dir(), file)); err != nil {
			continue
		}
		if versioned, err := holder.Tracks(ctx, speltOnDisk(holder.Dir(), file)); versioned || err != nil {
			return versioned, err
		}
	}
	return false, nil
}
