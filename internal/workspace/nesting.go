package workspace

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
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
