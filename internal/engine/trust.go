package engine

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/repourl"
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
	return branch == "" || branch == outer.position.Branch || bytes.Equal(p.configFile, outer.configFile)
}

// CheckURL refuses a local repository that a project from the network names: it would let a stranger
// pull the user's own files into the workspace.
func (w *Workspace) CheckURL(ctx context.Context, c *Component) error {
	if !c.Project.fromNetwork || !repourl.IsLocal(c.Source.URL) || c.Config.URL != c.Config.SharedURL {
		return nil
	}
	if allow, err := w.Setting(ctx, "protocol.file.allow"); allow == "always" || err != nil {
		return err
	}
	return &meta.Problem{
		At:    c.Config.URLAt,
		Cause: c.Source.URL + " is on this machine, but the project came from " + c.Project.Origin,
		Fix:   "if you trust the project: git -c protocol.file.allow=always scmproj checkout",
	}
}
