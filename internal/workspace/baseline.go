package workspace

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A Baseline is what a tree was last given, as far as can be told, and what is stored of that.
type Baseline struct {
	state.Baseline
	Stored state.Baseline
}

// BaselineOf returns the baseline of the component's tree, repo. pin is the one that the files on disk give it,
// if that is known. Where another tool moves the trees too, what is stored may be long out of date, or missing.
func (c *Component) BaselineOf(ctx context.Context, repo vcs.Repository, pin vcs.Revision) (b Baseline, err error) {
	b.Stored, err = state.ReadBaseline(repo.ControlDir())
	b.Baseline = b.Stored
	if err != nil || c.Project.Kind == MetaFiles || b.Unplaced {
		return b, err
	}
	tree, noted := vcs.SuperprojectOf(repo), b.Revision
	if tree != nil && c.Project.KeepsBookmarks {
		noted = cmp.Or(tree.Bookmark(ctx), noted)
	}
	if b.URL == "" {
		b.URL, b.Sparse, b.LocalBranch = c.Source.URL, c.Source.Sparse, false
		if c.Wanted != "" || tree == nil || tree.LastSeen(ctx, c.Source) != "" {
			b.Branch = c.NamedBranch()
		}
	}
	at, err := repo.Position(ctx)
	if at.Revision != "" && !b.Override {
		b.Revision = lastGiven(ctx, repo, at.Revision, pin, noted)
	}
	if b.Revision != at.Revision && !b.Override && c.wasLeftBehind(ctx, tree, at.Revision, b.Stored.Revision == pin) {
		b.Revision = at.Revision
	}
	return b, err
}

// wasLeftBehind reports whether a submodule is still at an earlier gitlink, because plain git has moved the
// superproject since. With isNoted, a move of both within one second counts as the user's move of the submodule.
func (c *Component) wasLeftBehind(ctx context.Context, tree vcs.Superproject, head vcs.Revision, isNoted bool) bool {
	outer := vcs.SuperprojectOf(c.Project.Repo)
	if c.Project.Kind != Submodules || outer == nil || tree == nil || head == "" {
		return false
	}
	since := tree.LastMoved()
	if since == 0 {
		return false
	} else if isNoted {
		since++
	}
	return slices.ContainsFunc(outer.LeftSince(since), func(revision vcs.Revision) bool {
		links, _ := outer.GitlinksAt(ctx, revision, []string{c.Config.Path})
		return links[c.Config.Path] == head
	})
}

// lastGiven returns the revision after which the user's own commits in head start. noted may be empty.
func lastGiven(ctx context.Context, repo vcs.Repository, head, pin, noted vcs.Revision) vcs.Revision {
	if head == pin || head == noted {
		return head
	}
	if noted == pin && pin != "" {
		return pin
	}
	isOnNoted := vcs.Reaches(ctx, repo, head, noted)
	if vcs.Reaches(ctx, repo, head, pin) && (!isOnNoted || !vcs.Reaches(ctx, repo, noted, pin)) {
		return pin
	}
	if isOnNoted {
		return noted
	}
	outgoing, _ := repo.Outgoing(ctx, head)
	if len(outgoing) == 0 {
		return head
	}
	// A first commit has no parent.
	published, _ := vcs.NamesOf(repo).Lookup(ctx, string(outgoing[len(outgoing)-1].Revision)+"^")
	return cmp.Or(noted, published)
}
