package update

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// takeFrom has the request merge into each chosen pin what a remote other than the origin has on its branch.
func (u *updater) takeFrom(ctx context.Context, remote string, request *engine.Request) error {
	chosen := u.chosen()
	type finding struct {
		vcs.Addition
		err error
	}
	var reasons []refusal.Reason
	request.Also, request.TakesWork, request.Only = map[workspace.ID]vcs.Addition{}, true, nil
	for i, found := range workspace.AskRemotes(ctx, u.w, chosen, pathOf, func(c *workspace.Component) (found finding) {
		found.Addition, found.err = u.fetchFrom(ctx, c, remote)
		return found
	}) {
		if c := chosen[i]; found.err != nil {
			reasons = append(reasons, refusal.Because(c.Path, found.err))
		} else if found.Tip != "" {
			request.Also[c.ID], request.Only = found.Addition, append(request.Only, c.ID)
		}
	}
	if len(reasons) > 0 {
		return cannotUpdate(reasons)
	}
	if len(request.Only) == 0 {
		return refusal.New("no component has a remote "+remote, adviseRemote(remote))
	}
	return nil
}

// fetchFrom returns the zero Addition for a component that takes no part.
func (u *updater) fetchFrom(ctx context.Context, c *workspace.Component, remote string) (addition vcs.Addition, err error) {
	source := c.Source
	if source.URL, err = u.urlOf(ctx, c, remote); err != nil {
		return addition, err
	}
	var unfit error
	switch {
	case c.Repo == nil:
		unfit = refusal.New("it is not checked out", "git scmproj checkout "+u.w.PathWord(c.Path))
	case source.URL == "":
		unfit = refusal.New("it has no remote "+remote, adviseRemote(remote))
	case c.WantedBy != workspace.BySnapshot || resolver.IsManaged(c.Config):
		unfit = refusal.New("a version, a revision or an override says where it is, and not its pin", "see which: git scmproj status "+u.w.PathWord(c.Path))
	}
	if unfit != nil {
		if len(u.named) == 0 {
			return addition, nil
		}
		return addition, unfit
	}
	addition.Name = repourl.Mask(source.URL)
	if repo, isGit := git.From(c.Repo); isGit {
		followed, _, _ := repo.FollowedBranch(ctx, c.Source)
		if urls, _ := repo.Remotes(ctx); followed != "" && urls[remote] == source.URL {
			theirs := vcs.RemoteBranch{Remote: remote, Branch: followed}
			if tip, _ := repo.FetchBranch(ctx, theirs, false); tip != "" {
				return vcs.Addition{Tip: tip, Name: theirs.String()}, nil
			}
		}
		if addition.Name = remote; followed != "" {
			// A fork often has a branch of its own for its changes, and then upstream's default is meant.
			source.Branch, source.BranchOptional = followed, true
		}
	}
	addition.Tip, err = c.Repo.Fetch(ctx, source, "")
	return addition, vcs.Advice{vcs.Refused: vcs.CheckAccess(c.Repo.Kind(), source.URL)}.Explain(err)
}

// urlOf returns "" if the component has no such remote. One that the user has pointed elsewhere counts first.
func (u *updater) urlOf(ctx context.Context, c *workspace.Component, remote string) (string, error) {
	if repo, isGit := git.From(c.Repo); isGit {
		baseline, _ := state.ReadBaseline(repo.ControlDir())
		if urls, err := repo.Remotes(ctx); err != nil || urls[remote] != "" && urls[remote] != baseline.Remotes.Upstream {
			return urls[remote], err
		}
	}
	if remote != git.UpstreamRemote {
		return "", nil
	}
	remotes, err := u.w.RemotesOf(ctx, c)
	return remotes.Upstream, err
}

func adviseRemote(remote string) string {
	if remote == git.UpstreamRemote {
		return "in project.cfg, give the component: " + meta.UpstreamURLKey + " = URL"
	}
	return "add it: git scmproj remote add " + refusal.Word(remote) + " 'URL/" + workspace.ComponentTemplate + ".git'"
}
