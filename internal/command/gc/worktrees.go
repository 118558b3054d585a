package gc

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// collectWorktree deletes a worktree that was removed, unless there is a reason to keep it. Its work was noted
// when it was removed.
func (p parked) collectWorktree(ctx context.Context, neededBy string) Tree {
	survey := files.SurveyOf(p.dir())
	away, err := worktrees.AwayFile.Read(p.dir())
	tree := Tree{Bytes: survey.Bytes}
	switch {
	case neededBy != "":
		tree.Kept = neededBy + " would bring it back"
	case err != nil:
		tree.Kept = workspace.SayUnchecked(err)
	case away.Holds != "" && (!away.OnlyIgnored || !p.options.Ignored):
		if tree.Kept, tree.OnlyIgnored = away.Holds, away.OnlyIgnored; !tree.OnlyIgnored {
			tree.Next = "see: ls " + refusal.Word(p.shown()+"/"+worktrees.FilesPart) + "\n" + p.deleteByHand()
		}
	case survey.Hindrance != nil:
		tree = p.hindered(survey.Hindrance)
		tree.Bytes = survey.Bytes
	case !p.options.DryRun:
		if err := p.discard(ctx, survey); err != nil {
			tree.keepUndeleted(err)
		} else if err := away.Forget(ctx, p.Site(), p.slot); err != nil {
			p.Warn("the commits that " + away.Dir + " kept for undo stay: " + err.Error())
		}
	}
	return tree
}
