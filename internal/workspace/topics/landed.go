package topics

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// isTopic reports whether a local branch belongs to a topic: the root has, or had, one of that name. Any
// other branch is a mainline or the user's own.
func (t *Tree) isTopic(branch string) bool {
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
	if t.c.Sub != nil {
		return t.guide.projectLandedOn(ctx, t.c.ID, t.repo, tip, onto)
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
	return branch != t.guide.Topic() && t.isTopic(branch) && t.HasLanded(ctx, t.local[branch])
}

// hasOutgrownTopic reports whether the topic's branch that the tree is on had landed before plain git added
// commits to it. Those are then the work of the branch that the root is on now.
func (t *Tree) hasOutgrownTopic(ctx context.Context) bool {
	pushed := t.lastPushed(ctx)
	if pushed == "" || pushed == t.at.Revision || !vcs.Reaches(ctx, t.repo, t.at.Revision, pushed) {
		return false
	}
	if t.guide.Topic() != "" {
		return t.HasLanded(ctx, pushed)
	}
	// They would go to a mainline, so there must be no doubt that the topic is over.
	return t.guide.IsOnDefault() && t.isOverAt(ctx, pushed) && t.HasLanded(ctx, pushed) && vcs.Reaches(ctx, t.repo, t.followedTip, pushed)
}

// lastPushed returns how far the current branch was pushed, even if the remote has deleted it since, or "".
func (t *Tree) lastPushed(ctx context.Context) vcs.Revision {
	if tip := t.remote[t.at.Branch]; tip != "" {
		return tip
	}
	if upstream, _ := t.repo.Setting(ctx, "branch."+t.at.Branch+".merge"); upstream != "refs/heads/"+t.at.Branch {
		return ""
	}
	pushed, _ := t.repo.NewestPublished(ctx, t.at.Revision)
	return pushed
}

// isOverAt reports whether the topic of the current branch ended with last: that was committed on the branch,
// the root's published default branch pins it, and the root's own branch has nothing more.
func (t *Tree) isOverAt(ctx context.Context, last vcs.Revision) bool {
	g, root := t.guide, t.guide.root()
	if root.repo == nil {
		return false
	}
	_, published := g.defaultTips(ctx)
	if !vcs.Reaches(ctx, t.repo, g.pinAt(ctx, published, t.c.ID), last) {
		return false
	}
	if tip, _ := root.repo.OwnBranch(ctx, t.at.Branch); tip != "" && g.pinAt(ctx, tip, t.c.ID) != last {
		return false
	}
	updates, _ := t.repo.Reflog(ctx, "refs/heads/"+t.at.Branch)
	return slices.ContainsFunc(updates, func(update git.ReflogEntry) bool {
		return update.Revision == last && strings.HasPrefix(update.Message, "commit")
	})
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
