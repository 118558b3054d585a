package gc

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// findWork says what the tree holds that is nowhere else. With isFinal the remotes are asked, as before a deletion.
func (p parked) findWork(ctx context.Context, isFinal bool) Tree {
	repo, err := p.Systems.Open(p.dir())
	if err != nil {
		return unchecked(err)
	}
	if operation := repo.Underway(ctx); operation != "" {
		return Tree{Kept: "it holds an unfinished " + operation}
	}
	search := repo.Work
	if isFinal {
		search = vcs.ReviewerOf(repo).Irreplaceable
	}
	switch work, err := search(ctx); {
	case err != nil:
		return unchecked(err)
	case !work.IsNone():
		return Tree{Kept: "it holds " + work.String(), Next: "see: " + work.Clue.From(p.shown()) + "\n"}
	}
	ignored := workspace.IgnoredIn(ctx, repo, nil)
	reason, isPlain := ignored.Reason()
	return Tree{Kept: reason, OnlyIgnored: isPlain}
}

func unchecked(err error) Tree {
	return Tree{Kept: workspace.SayUnchecked(err)}
}
