package journal

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// errUntold is the verdict on a step that only playing the earlier ones would allow to judge.
var errUntold = errors.New("it cannot be told beforehand")

// Rehearse is for a dry run that Foresee has let through. It judges the steps that Foresee leaves to
// Play, by what the earlier ones would leave. It returns the subjects of those that it cannot judge, or
// the ObstacleError that Play would.
func (s *Site) Rehearse(ctx context.Context, records []*Record, direction Direction) (untold []string, err error) {
	r := rehearsal{Site: s, direction: direction, earlier: newStepIndex(nil)}
	for _, stage := range inOrder(records, direction) {
		var blocked StageError
		for _, verdict := range s.each(stage, func(step Step) error { return r.judge(ctx, step) }) {
			if errors.Is(verdict.Err, errUntold) {
				untold = append(untold, verdict.Step.Subject())
			} else {
				blocked = append(blocked, verdict)
			}
		}
		if blocked != nil {
			return nil, obstacleError(ctx, blocked)
		}
		r.earlier.add(stage)
	}
	slices.Sort(untold)
	return slices.Compact(untold), nil
}

type rehearsal struct {
	*Site
	direction Direction
	// earlier holds the steps that would have been played by now.
	earlier *stepIndex
}

func (r rehearsal) judge(ctx context.Context, step Step) error {
	before := slices.DeleteFunc(r.earlier.near(step), func(other Step) bool { return !displaces(other, step) && !alters(other, step) })
	if len(before) == 0 || !step.Reach().ChangesTree() {
		return nil
	}
	if slotOf(step) != "" {
		return r.judgeSlotMove(ctx, step, before)
	}
	if slices.ContainsFunc(before, func(other Step) bool { return displaces(other, step) }) {
		return errUntold
	}
	if write, isWrite := step.(*Write); isWrite {
		return r.judgeWrite(ctx, write, before)
	}
	return r.judgeCheckout(ctx, step, before)
}

// ends returns where playing a Move or a Commit finds its repository, and where it leaves it.
func (r rehearsal) ends(step Step) (start, end vcs.Position, isKnown bool) {
	switch step := step.(type) {
	case *Move:
		start, end = step.Move.From, step.Move.To
	case *Commit:
		start, end = step.Recording.From.Position, step.Recording.To.Position
	default:
		return start, end, false
	}
	if r.direction == Backward {
		return end, start, true
	}
	return start, end, true
}

// judgeCheckout judges a step that moves or commits in a repository.
func (r rehearsal) judgeCheckout(ctx context.Context, step Step, before Stage) error {
	start, end, isKnown := r.ends(step)
	if !isKnown {
		return errUntold
	}
	moves := slices.DeleteFunc(slices.Clone(before), func(other Step) bool { return !other.Reach().isCheckout() })
	if len(moves) == 0 {
		return apartFrom(before, step, r.obstacle(ctx, step, r.direction))
	}
	_, at, isKnown := r.ends(moves[len(moves)-1])
	repo, err := r.Open(step.Subject())
	move, isMove := step.(*Move)
	switch {
	case !isKnown, err != nil, at == end && at != start:
		return errUntold
	case at != start:
		return NewerWork{vcs.OtherHead(at, start)}
	case !isMove:
		return nil
	case r.direction == Forward, slices.ContainsFunc(append(moves, step), bringsBackEdits):
		return errUntold
	default:
		return apartFrom(before, step, editsInTheWay(ctx, repo, move.Move))
	}
}

// bringsBackEdits reports whether undoing a step may leave changes in the tree that are not there now.
func bringsBackEdits(step Step) bool {
	move, isMove := step.(*Move)
	return !isMove || move.Move.Saved != nil
}

// editsInTheWay finds the edits that the undo of later moves would carry along, and that of move overwrite.
func editsInTheWay(ctx context.Context, repo vcs.Repository, move vcs.Move) error {
	later, undone, err := repo.Prepare(ctx, vcs.Goal{Revision: move.To.Revision})
	if err != nil {
		return errUntold
	}
	whole := vcs.Move{From: vcs.Position{Revision: move.From.Revision}, To: later.From, BranchWas: later.From.Revision}
	obstacles, err := repo.Obstacles(ctx, whole)
	if err != nil {
		return errUntold
	}
	return NewerWork(slices.DeleteFunc(obstacles, func(obstacle vcs.Obstacle) bool {
		_, isJudged := undone.Changed[obstacle.Path]
		return obstacle.Path == "" || isJudged
	}))
}

// apartFrom drops the obstacles in a repository that are files which earlier steps write or remove.
func apartFrom(before Stage, step Step, verdict error) error {
	obstacles, isWork := errors.AsType[NewerWork](verdict)
	if !isWork {
		return verdict
	}
	obstacles = slices.DeleteFunc(obstacles, func(obstacle vcs.Obstacle) bool {
		file := path.Join(step.Subject(), obstacle.Submodule, obstacle.Path)
		return file != step.Subject() && slices.ContainsFunc(before, func(other Step) bool {
			return other.Reach() == Paths && overlap(other.Subject(), file)
		})
	})
	if len(obstacles) == 0 {
		return nil
	}
	return obstacles
}

func (r rehearsal) judgeWrite(ctx context.Context, write *Write, before Stage) error {
	holder := write.holderNow(ctx, r.Site)
	content, err := r.Content(write.Path)
	for _, step := range before {
		other, isWrite := step.(*Write)
		start, end, isCheckout := r.ends(step)
		switch {
		case isWrite && other.Path == write.Path && r.direction == Backward:
			content, err = other.Old, nil
		case isWrite && other.Path == write.Path:
			content, err = other.New, nil
		case !isCheckout:
			return errUntold
		case holder != nil && holder.Path == step.Subject():
			holder.Head = end.Revision
			if move, isMove := step.(*Move); isMove && err == nil {
				content, err = r.contentAfter(ctx, move, write, content, start.Revision, end.Revision)
			}
		}
	}
	if err != nil {
		return errUntold
	}
	isOld, isNew := content.Same(write.Old), content.Same(write.New)
	switch {
	case !isOld && content != nil && (!isNew || r.direction == Forward):
		return NewerWork{changedSince}
	case isOld, r.direction == Forward:
		return nil
	default:
		return write.checkUncommitted(ctx, r.Site, holder)
	}
}

// contentAfter returns what a file holds once its repository has moved from one revision to another.
func (r rehearsal) contentAfter(ctx context.Context, move *Move, write *Write, now *Content, from, to vcs.Revision) (*Content, error) {
	file, err := write.heldBy(r.Site, &Holder{Path: move.Path})
	if err != nil || to == "" || move.Move.Saved != nil && slices.Contains(move.Move.Saved.Paths, file.name) {
		return nil, errUntold
	}
	var next *Content
	if data, err := file.repo.ReadFile(ctx, to, file.name); err == nil {
		next = &Content{Data: data}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if file.isIn(ctx, from, next) {
		return now, nil
	}
	return next, nil
}

// judgeSlotMove judges a step that takes a tree between the workspace and a slot.
func (r rehearsal) judgeSlotMove(ctx context.Context, step Step, before Stage) error {
	place := step.Subject()
	isAround := func(other Step) bool { return other.Subject() != place && relpath.Within(place, other.Subject()) }
	if _, isIn := step.(*MoveIn); isIn == (r.direction == Forward) {
		return r.judgeArrival(step, before)
	}
	switch {
	case !slotOf(step).In(state.Parked):
		return nil
	case slices.ContainsFunc(before, func(other Step) bool { return displaces(other, step) }):
		return errUntold
	}
	verdict := r.obstacle(ctx, step, r.direction)
	// What happens around a tree does not change the work in it.
	if verdict != nil && slices.ContainsFunc(before, func(other Step) bool { return !isAround(other) }) {
		return errUntold
	}
	return verdict
}

func (r rehearsal) judgeArrival(step Step, before Stage) error {
	place := step.Subject()
	if files.IsVacant(r.Path(place)) {
		return nil
	}
	for _, other := range slices.Backward(before) {
		switch {
		case slotOf(other) != "" && relpath.Within(place, other.Subject()):
			// What is there now leaves first.
			return nil
		case alters(other, step), !files.Exists(r.Path(other.Subject())):
			return errUntold
		}
	}
	return NewerWork{occupied}
}
