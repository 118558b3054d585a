package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// refuseReplay words the obstacles to a request, of which played operations were done before they were
// met. Other errors pass through.
func (w *Writer) refuseReplay(ctx context.Context, err error, request replayRequest, played int) error {
	blocked, isBlocked := errors.AsType[journal.ObstacleError](err)
	if !isBlocked {
		return err
	}
	// Of several operations, the first that is blocked is the one to deal with.
	index := request.indexOf(blocked.Steps[0].Step)
	record := request.records[index]
	isOfRecord := lookup.Set(record.Steps())
	failures := slices.DeleteFunc(blocked.Steps, func(failure journal.StepError) bool { return !isOfRecord[failure.Step] })

	verb := request.verb()
	what := fmt.Sprintf("the %s (operation %d)", record.Command, record.ID)
	refused := &refusal.Error{Summary: refusal.NothingChanged + what + " cannot be " + verb + "ne", Next: "Then: " + request.command()}
	for _, failure := range failures {
		reason, isFinal := w.obstacleReason(ctx, failure)
		refused.Reasons = append(refused.Reasons, reason)
		if isFinal {
			refused.Next = ""
		}
	}
	if refused.Next != "" && slices.ContainsFunc(failures, losesWork) {
		refused.Summary = refusal.NothingChanged + verb + "ing " + what + " would lose newer work"
	}
	if revert := w.oneRevert(ctx, record, failures); revert != "" {
		refused.Next = "Reverse it with a new commit: " + revert
		dropAdvice(refused.Reasons)
	}
	later := undoTo(record.ID)
	switch {
	case played > 0:
		// The obstacles lie in a state that the user does not see, so their remedies would not work yet.
		dropAdvice(refused.Reasons)
		refused.Summary += ", once the later ones are undone"
		refused.Next = "Undo those first: " + later + "\nThis then says how to continue: " + request.command()
	case index > 0:
		refused.Next = strings.TrimSpace(refused.Next + "\nTo undo only the later ones: " + later)
	}
	return refused
}

func dropAdvice(reasons []refusal.Reason) {
	for i := range reasons {
		reasons[i].Next = ""
	}
}

func losesWork(failure journal.StepError) bool {
	obstacles, _ := errors.AsType[journal.NewerWork](failure.Err)
	return slices.ContainsFunc(obstacles, func(obstacle vcs.Obstacle) bool {
		return obstacle.Remedy != vcs.FinishUnderway && obstacle.Now.Branch == obstacle.Want.Branch
	})
}

// obstacleReason says what to type about a step that is blocked. isFinal is set where that advice
// replaces the undo or the redo, which is then not to be tried again.
func (w *Writer) obstacleReason(ctx context.Context, failure journal.StepError) (reason refusal.Reason, isFinal bool) {
	place := failure.Step.Subject()
	reason = refusal.Because(w.PathOf(place), failure.Err)
	if obstacles, ok := errors.AsType[journal.NewerWork](failure.Err); ok {
		reason.Next = vcs.Remedies(w.kindAt(place), w.FromCwd(w.PathOf(place)), w.withinReach(ctx, place, obstacles))
		return reason, slices.ContainsFunc(obstacles, func(obstacle vcs.Obstacle) bool { return obstacle.Remedy == vcs.Rerun })
	}
	if pushed, ok := errors.AsType[*journal.PushedError](failure.Err); ok {
		reason.Next = w.revertAdvice(place, pushed.Reversal)
		if pushed.Reversal.Commit == "" {
			from, to := pushed.From, pushed.To
			reason.Next = "what is pushed stays; to choose commits to revert: " +
				w.commandAt(place, "log --oneline "+from.Short()+".."+to.Short(), "log --line -r "+refusal.Word("revid:"+string(from)+"..revid:"+string(to)))
		}
		return reason, true
	}
	if committed, ok := errors.AsType[*journal.CommittedError](failure.Err); ok {
		if committed.Parent == "" {
			reason.Next = w.revertAdvice(committed.Repo, committed.Reversal)
			return reason, true
		}
		reason.Next = "to undo the commits made since, and keep their changes: " +
			w.commandAt(committed.Repo, "reset --soft "+committed.Parent.Short(), "uncommit -r "+refusal.Word("revid:"+string(committed.Parent)))
		return reason, false
	}
	// Advice that came with the error says all there is to do.
	return reason, reason.Next != ""
}

// withinReach advises moving away a file that cannot be set aside: Breezy shelves only what it versions.
func (w *Writer) withinReach(ctx context.Context, place string, obstacles []vcs.Obstacle) []vcs.Obstacle {
	repo, err := w.Site().Open(place)
	if err != nil || repo.Kind() != meta.Bazaar {
		return obstacles
	}
	obstacles = slices.Clone(obstacles)
	for i, obstacle := range obstacles {
		isTracked, _ := repo.Tracks(ctx, obstacle.Path)
		if obstacle.Remedy == vcs.Stash && !isTracked && files.Exists(relpath.OnDisk(repo.Dir(), obstacle.Path)) {
			obstacles[i].Remedy = vcs.MoveAway
		}
	}
	return obstacles
}

func (w *Writer) revertAdvice(place string, reversal journal.Reversal) string {
	revert, revision := "revert ", "revid:"+string(reversal.Commit)
	if reversal.IsMerge {
		revert += "--mainline 1 "
	}
	return "reverse it with a new commit: " +
		w.commandAt(place, revert+reversal.Commit.Short(), vcs.MergeFromItself(revision+"..before:"+revision))
}

// commandAt returns the command for the repository at place, with the arguments for its system.
func (w *Writer) commandAt(place, gitArgs, bazaarArgs string) string {
	kind, args := w.kindAt(place), gitArgs
	if kind == meta.Bazaar {
		args = bazaarArgs
	}
	return vcs.CommandIn(kind, w.FromCwd(w.PathOf(place)), args)
}

func (w *Writer) kindAt(place string) meta.VCS {
	if repo, err := w.Site().Open(place); err == nil {
		return repo.Kind()
	}
	return meta.Git
}
