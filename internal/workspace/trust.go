package workspace

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/trust"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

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
