package pull

import (
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// carryChanges merges the root's uncommitted changes into the files that a move to goal would overwrite,
// and gives the request the merged files. If one of them cannot be carried over it gives none, and the engine refuses.
func (p *puller) carryChanges(ctx context.Context, stash vcs.Stasher, request *engine.Request) error {
	repo, goal := p.w.Repo, *request.Root
	goal.Source.Submodules = p.w.SubmodulesOnMove(ctx, goal.Revision)
	move, impact, err := repo.Prepare(ctx, goal)
	if len(impact.Overwritten) == 0 || move.From.Revision == "" || err != nil {
		return err
	}
	p.w.RelyOn(impact.Overwritten...)
	changes, err := stash.Uncommitted(ctx)
	if changes == "" || err != nil {
		return err
	}
	if slices.ContainsFunc(impact.Overwritten, func(file string) bool { return !p.isEdit(ctx, file, impact, move.From.Revision, changes) }) {
		return nil
	}
	merged, err := p.joiner.Join(ctx, p.w.ID, repo, integrate.Request{
		Tip: changes, Base: move.From.Revision, Other: goal.Revision, Method: integrate.Rebase, IsTrial: true,
	})
	if err != nil {
		return integrate.Advice{
			Clash: "your uncommitted changes conflict with what comes in,", Instead: "commit or stash them, then run this command again",
		}.Explain(err)
	}
	request.Files, request.Executable = map[string][]byte{}, map[string]bool{}
	for _, file := range impact.Overwritten {
		if name := path.Join(p.w.RepoPath, file); err == nil {
			request.Files[name], request.Executable[name], err = stash.AsCheckedOut(ctx, merged.Revision, file)
		}
	}
	return err
}

// isEdit reports whether both sides only changed the content of a regular file, and git sees the user's change.
func (p *puller) isEdit(ctx context.Context, file string, impact vcs.Impact, head, changes vcs.Revision) bool {
	was, wasErr := p.w.Repo.ReadFile(ctx, head, file)
	now, err := p.w.Repo.ReadFile(ctx, changes, file)
	return impact.Changed[file] == vcs.File && wasErr == nil && err == nil && !slices.Equal(was, now)
}
