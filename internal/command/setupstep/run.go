package setupstep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// InsideVariable is set for a step, so that our commands start no steps when it calls them.
const InsideVariable = "SCMPROJ_IN_SETUP_STEP"

// IsInside reports whether a step has started this process.
func IsInside() bool { return os.Getenv(InsideVariable) != "" }

// A Plan sorts the steps that are due.
type Plan struct {
	// Ready ones are in order. Waiting ones are trusted, but lie above one that will not run.
	Ready, Untrusted, Waiting []*Step
}

// NewPlan starts no process.
func NewPlan(steps []*Step, consent *Consent) (plan Plan, _ error) {
	left := map[*Step]bool{}
	for _, step := range steps {
		isDue, err := step.isDue()
		switch {
		case err != nil:
			return Plan{}, err
		case !isDue:
		case step.isHeld:
			left[step] = step.noteDir != "" && !step.IsLeftOut()
		case !consent.Covers(step):
			left[step], plan.Untrusted = true, append(plan.Untrusted, step)
		case step.waitsFor(left):
			left[step], plan.Waiting = true, append(plan.Waiting, step)
		default:
			plan.Ready = append(plan.Ready, step)
		}
	}
	return plan, nil
}

func (s *Step) waitsFor(left map[*Step]bool) bool {
	return slices.ContainsFunc(s.after, func(below *Step) bool { return left[below] })
}

// Run hands each step that is ready to execute. After a failure it goes on with those that do not lie above it.
func (p Plan) Run(ctx context.Context, execute func(*Step) error) error {
	failure := &refusal.Error{Next: "The checkout stays. Fix that, and try again: git scmproj checkout"}
	left, failed := map[*Step]bool{}, 0
	for _, step := range p.Ready {
		if step.waitsFor(left) {
			left[step] = true
			failure.Reasons = append(failure.Reasons, refusal.Reason{Subject: step.Label(), Problem: "not run, as it comes after that"})
			continue
		}
		err := step.run(execute)
		if err != nil && step.IsLeftOut() {
			failure.Next = "The checkout stays. Fix that, and try again: git scmproj trust"
		}
		if ctx.Err() != nil {
			return refusal.New("the setup step of "+step.Label()+" was interrupted", failure.Next)
		}
		if exit, isExit := errors.AsType[*proc.ExitError](err); isExit {
			err = fmt.Errorf("exit status %d", exit.Code)
		}
		if err != nil {
			left[step], failed = true, failed+1
			failure.Reasons = append(failure.Reasons, refusal.Because(step.Label(), err))
		}
	}
	if failed == 0 {
		return nil
	}
	failure.Summary = refusal.Count(failed, "setup step") + " failed"
	return failure
}

func (s *Step) run(execute func(*Step) error) error {
	if err := s.forget(); err != nil {
		return err
	}
	if err := execute(s); err != nil {
		return err
	}
	return s.noteSuccess()
}

// AwaitTurn keeps two commands from running a workspace's steps at once. It calls waiting before it has to wait.
func AwaitTurn(ctx context.Context, dir state.Dir, waiting func()) (done func(), _ error) {
	if err := dir.Create(); err != nil {
		return nil, err
	}
	lock := flock.New(dir.Path("setup-lock"))
	isLocked, err := lock.TryLock()
	if err == nil && !isLocked {
		waiting()
		_, err = lock.TryLockContext(ctx, 100*time.Millisecond)
	}
	return func() { _ = lock.Unlock() }, err
}
