package topics

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Tree is the branches of one component, as they were when it was read.
type Tree struct {
	guide *Guide
	c     *workspace.Component
	repo  *git.Repository
	at    vcs.Position
	// local holds the user's branches, and remote the origin's as last fetched.
	local, remote map[string]vcs.Revision
	// followed is "" if a tag is followed, and followedTip until the branch is fetched.
	followed    string
	followedTip vcs.Revision
	isRefreshed bool
	// isAway is set for a tree that is parked or dropped, whose branches are left as they are.
	isAway bool
	// remoteDefault is the default branch of the component's own remote.
	remoteDefault string
}

// Tree reads a component's branches. It returns nil where there is only one, as in Bazaar, or no commit yet.
func (g *Guide) Tree(ctx context.Context, c *workspace.Component, repo vcs.Repository) (t *Tree, err error) {
	t = &Tree{guide: g, c: c}
	var isGit bool
	if t.repo, isGit = git.From(repo); isGit {
		t.at, err = repo.Position(ctx)
	}
	if t.at.Revision == "" {
		return nil, err
	}
	branches, err := t.repo.Branches(ctx, c.Source)
	if err != nil {
		return nil, err
	}
	t.local, t.remote = branches.Local, branches.Remote
	t.followed, t.followedTip = t.followedBy(ctx, c)
	t.remoteDefault, _, err = t.repo.FollowedBranch(ctx, vcs.Source{URL: c.Source.URL})
	return t, err
}

// followedBy returns the branch that the tree follows when it is listed as c.
func (t *Tree) followedBy(ctx context.Context, c *workspace.Component) (string, vcs.Revision) {
	source := c.Source
	// Older versions of the solver recorded a branch only as the version, BRANCH-commit.
	if ref, isRef := strings.CutSuffix(c.Config.Resolved, "-commit"); isRef && source.Branch == "" && t.remote[ref] != "" {
		source.Branch = ref
	}
	name, tip, _ := t.repo.FollowedBranch(ctx, source)
	if tip == "" && c.Config.LocalBranch {
		// An override may name a branch that only the user has.
		return "", ""
	}
	return name, tip
}

// isResolvedFromBranch reports whether the component is a dependency that the solver took from a branch.
func (t *Tree) isResolvedFromBranch() bool {
	return t.c.Config.ResolvedBranch() != "" && t.c.Config.Branch == "" || t.followed != "" && t.c.Config.Resolved == t.followed+"-commit"
}

// meantFor returns the branch that new work in the component is meant for: the root's topic, or else the one
// that it follows, which is "" for a tag.
func (t *Tree) meantFor(ctx context.Context) string {
	if topic := t.guide.Topic(); topic != "" && (t.followed == "" || !t.isRepointed(ctx)) {
		return topic
	}
	t.askFollowed(ctx)
	return t.followed
}

// askFollowed learns the default branch of a clone that west made, which has no note of it.
func (t *Tree) askFollowed(ctx context.Context) {
	g := t.guide
	if t.followed != "" || t.c.Source.Branch != "" || t.repo.Bookmark(ctx) == "" || g.options.FetchesNothing || g.w.CheckURL(ctx, t.c) != nil {
		return
	}
	t.followed, _ = t.repo.AskDefaultBranch(ctx, false)
	t.remoteDefault = t.followed
	if t.refresh(ctx) && !g.options.DryRun {
		// Now that the branch is here, git can note the answer.
		_, _ = t.repo.AskDefaultBranch(ctx, true)
	}
}

// isRepointed reports whether the root's branch has pointed the component at another branch than the default
// branch does. A topic that only lacks a later change on the default branch has not, nor has an override.
func (t *Tree) isRepointed(ctx context.Context) bool {
	g, root := t.guide, t.guide.root()
	here := t.shared(ctx)
	// A dependency at a tagged version follows the default branch only for want of another.
	if here == nil || here.Config.Resolved != "" && here.NamedBranch() == "" && !t.isResolvedFromBranch() {
		return false
	}
	followed, _ := t.followedBy(ctx, here)
	differsAt := func(revision vcs.Revision) bool {
		there := g.listedAt(ctx, revision, t.c.ID)
		if there == nil || there.NamedBranch() == here.NamedBranch() && there.Config.Resolved == here.Config.Resolved {
			return false
		}
		other, _ := t.followedBy(ctx, there)
		return other != followed
	}
	local, remote := g.defaultTips(ctx)
	if local == "" && remote == "" || here.FollowsRoot() {
		return false
	}
	// The user's default branch may have the change before its remote does, and the reverse.
	for _, tip := range slices.Compact([]vcs.Revision{cmp.Or(local, remote), cmp.Or(remote, local)}) {
		if !differsAt(tip) {
			return false
		}
	}
	fork, _ := root.repo.ForkPoint(ctx, root.at.Revision, local, remote)
	return fork == "" || differsAt(fork)
}

// shared returns the component without the user's override of its branch, or nil if only the user lists it.
func (t *Tree) shared(ctx context.Context) *workspace.Component {
	if t.c.Config.LocalBranch {
		return t.guide.listedAt(ctx, t.guide.root().at.Revision, t.c.ID)
	}
	return t.c
}

// isMainline reports whether others take their code from a branch: the one that is followed, with or without
// an override, or the remote's default.
func (t *Tree) isMainline(ctx context.Context, branch string) bool {
	if branch == "" || branch == t.followed || branch == t.remoteDefault {
		return branch != ""
	}
	onDefault, _ := t.guide.defaultTips(ctx)
	listings := []*workspace.Component{t.shared(ctx), t.guide.today(t.c.ID), t.guide.listedAt(ctx, onDefault, t.c.ID)}
	return slices.ContainsFunc(listings, func(c *workspace.Component) bool {
		if c == nil {
			return false
		}
		followed, _ := t.followedBy(ctx, c)
		return followed == branch
	})
}

// HasUnpublished reports whether HEAD holds commits that no remote is known to have.
func (t *Tree) HasUnpublished(ctx context.Context) bool { return !t.isPublished(ctx, t.at.Revision) }

// hasUnpublishedAnywhere is HasUnpublished for HEAD and all branches.
func (t *Tree) hasUnpublishedAnywhere(ctx context.Context) bool {
	tips := slices.AppendSeq([]vcs.Revision{t.at.Revision}, maps.Values(t.local))
	return slices.ContainsFunc(tips, func(tip vcs.Revision) bool { return !t.isPublished(ctx, tip) })
}

func (t *Tree) isPublished(ctx context.Context, revision vcs.Revision) bool {
	unpublished, err := t.repo.Unpublished(ctx, revision)
	return unpublished == 0 && err == nil
}
