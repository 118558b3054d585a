package workspace

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/advice"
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
	return w.checkMention(ctx, c.Project, c.Source.URL, c.Config.URLAt)
}

func (w *Workspace) checkMention(ctx context.Context, p *Project, url string, at meta.Position) error {
	mention := trust.Mention{URL: url, Origin: p.Origin, At: at}
	if p.Origin == p.Dir && repourl.IsLocal(url) {
		var err error
		if mention.Origin, err = w.originAround(ctx, p); err != nil {
			return err
		}
	}
	return trust.Check(ctx, w.Setting, mention, advice.Again)
}

// originAround returns the origin of the repository that brought a project in a subdirectory, or "".
// Where the root is no repository any file there counts, as project.cfg may be made from another.
func (w *Workspace) originAround(ctx context.Context, p *Project) (string, error) {
	name := files.RealPath(p.Dir)
	if p.Repo != nil {
		name = relpath.OnDisk(name, p.ConfigPath)
	}
	holder, err := w.findVersioned(ctx, name, func(_ string, entry vcs.Entry) bool { return entry != vcs.Submodule })
	if holder == nil {
		return "", err
	}
	return holder.Origin(ctx)
}
