package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/meta"
)

const nothingChanged = "nothing was changed: "

// refuseReplay words the obstacles to undoing or redoing these operations. Other errors pass through.
func (w *Writer) refuseReplay(err error, records []*journal.Record, direction journal.Direction) error {
	blocked, isBlocked := errors.AsType[journal.ObstacleError](err)
	if !isBlocked {
		return err
	}
	// Of several operations, the first that is blocked is the one to deal with.
	holds := func(record *journal.Record, failure journal.StepError) bool {
		return slices.Contains(record.Steps(), failure.Step)
	}
	record := records[slices.IndexFunc(records, func(record *journal.Record) bool { return holds(record, blocked.Steps[0]) })]
	failures := slices.DeleteFunc(blocked.Steps, func(failure journal.StepError) bool { return !holds(record, failure) })

	verb := "undo"
	if direction == journal.Forward {
		verb = "redo"
	}
	what := fmt.Sprintf("the %s (operation %d)", record.Command, record.ID)
	refused := &refusal.Error{
		Summary: nothingChanged + verb + "ing " + what + " would lose newer work",
		Next:    "Stash that work, or take it back, and then: git scmproj " + verb,
	}
	for _, failure := range failures {
		reason := refusal.Because(w.PathOf(failure.Step.Subject()), failure.Err)
		if _, isWork := errors.AsType[journal.NewerWork](failure.Err); !isWork {
			refused.Summary, refused.Next = nothingChanged+what+" cannot be "+verb+"ne", ""
			reason.Next = cmp.Or(w.adviceOnCommits(failure), reason.Next, "once that is mended: git scmproj "+verb)
		}
		refused.Reasons = append(refused.Reasons, reason)
	}
	return refused
}

// adviceOnCommits says what to type in place of an undo that commits stand in the way of, or returns "".
func (w *Writer) adviceOnCommits(failure journal.StepError) string {
	if pushed, ok := errors.AsType[*journal.PushedError](failure.Err); ok {
		return w.revertAdvice(failure.Step.Subject(), pushed.Commit)
	}
	committed, ok := errors.AsType[*journal.CommittedError](failure.Err)
	switch {
	case !ok:
		return ""
	case committed.IsPushed || committed.Since == "":
		return w.revertAdvice(committed.Repo, committed.Commit)
	default:
		since := refusal.Word(string(committed.Since))
		return "to take back the commits made since, and keep their changes: " +
			w.typeIn(committed.Repo, "reset --soft "+committed.Since.Short(), "uncommit -r revid:"+since) + "\nand then: git scmproj undo"
	}
}

func (w *Writer) revertAdvice(place string, commit vcs.Revision) string {
	revision := "revid:" + string(commit)
	return "reverse it with a new commit: " +
		w.typeIn(place, "revert "+commit.Short(), "merge . -r "+refusal.Word(revision+"..before:"+revision))
}

// typeIn returns the command for the repository at place, with the arguments for its system.
func (w *Writer) typeIn(place, gitArgs, bazaarArgs string) string {
	dir := w.FromCwd(w.PathOf(place))
	repo, err := w.Site().Open(place)
	switch isBazaar := err == nil && repo.Kind() != meta.Git; {
	case isBazaar && dir == ".":
		return "brz " + bazaarArgs
	case isBazaar:
		return "(cd " + refusal.Word(dir) + " && brz " + bazaarArgs + ")"
	case dir == ".":
		return "git " + gitArgs
	default:
		return "git -C " + refusal.Word(dir) + " " + gitArgs
	}
}
