package topics

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// IsTopic reports whether a local branch belongs to a topic: the root has, or had, one of that name. Any
// other branch is a mainline or the user's own.
func (t *Tree) IsTopic(branch string) bool {
	return t.local[branch] != "" && branch != t.followed && branch != t.remoteDefault && t.guide.isTopicName(branch)
}

func (g *Guide) isTopicName(name string) bool {
	root := g.root()
	return root.repo != nil && name != root.mainline && g.hadBranch()[name]
}

// HasLanded reports whether the followed branch holds the changes of tip: merged, rebased or squashed. If
// what is here does not show that, and tip was ever pushed, it fetches that branch once.
func (t *Tree) HasLanded(ctx context.Context, tip vcs.Revision) bool {
	return t.isKnownToHaveLanded(ctx, tip) || t.isPublished(ctx, tip) && t.refresh(ctx) && t.isKnownToHaveLanded(ctx, tip)
}

func (t *Tree) isKnownToHaveLanded(ctx context.Context, tip vcs.Revision) bool {
	onto := t.followedTip
	if t.followed == "" {
		onto = t.remote[t.remoteDefault]
	}
	landed, _ := LandedOn(ctx, t.repo, tip, onto)
	return landed
}

// LandedOn reports whether onto holds the changes of tip: merged, rebased or squashed. A tip that is built
// on onto has not landed, even if its commits change nothing.
func LandedOn(ctx context.Context, repo vcs.Repository, tip, onto vcs.Revision) (bool, error) {
	if onto == "" || tip == onto {
		return onto != "", nil
	}
	if isMerged, err := repo.Contains(ctx, onto, tip); isMerged || err != nil {
		return isMerged, err
	}
	if isAhead, err := repo.Contains(ctx, tip, onto); isAhead || err != nil {
		return false, err
	}
	return repo.Landed(ctx, tip, "", onto)
}

// isStale reports whether a branch is that of an earlier topic, which has landed.
func (t *Tree) isStale(ctx context.Context, branch string) bool {
	return branch != t.guide.Topic() && t.IsTopic(branch) && t.HasLanded(ctx, t.local[branch])
}

// refresh fetches the followed branch, once, and reports whether that moved it. Without an answer from the
// remote, what is here has to do.
func (t *Tree) refresh(ctx context.Context) bool {
	if t.isRefreshed || t.followed == "" || t.guide.options.FetchesNothing || t.guide.w.CheckURL(ctx, t.c) != nil {
		return false
	}
	t.isRefreshed = true
	source := t.c.Source
	source.Branch, source.BranchOptional = t.followed, false
	tip, err := t.repo.Fetch(ctx, source, "")
	if err != nil || tip == t.followedTip {
		return false
	}
	t.followedTip = tip
	return true
}
