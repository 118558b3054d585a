package journal

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A stepIndex finds the steps that can bear on another, without a look at all the rest. Its maps hold positions in steps.
type stepIndex struct {
	steps     Stage
	at, below map[string][]int
	inSlot    map[state.Slot][]int
}

func newStepIndex(steps Stage) *stepIndex {
	x := &stepIndex{at: map[string][]int{}, below: map[string][]int{}, inSlot: map[state.Slot][]int{}}
	x.add(steps)
	return x
}

func (x *stepIndex) add(steps Stage) {
	for _, step := range steps {
		i, subject := len(x.steps), step.Subject()
		x.steps, x.at[subject] = append(x.steps, step), append(x.at[subject], i)
		for dir := range relpath.Parents(subject) {
			x.below[dir] = append(x.below[dir], i)
		}
		if slot := slotOf(step); slot != "" {
			x.inSlot[slot] = append(x.inSlot[slot], i)
		}
	}
}

// near returns, in their order, the steps at, above or below the subject of step, and those with its slot.
func (x *stepIndex) near(step Step) Stage {
	subject := step.Subject()
	found := slices.Concat(x.at[subject], x.below[subject], x.inSlot[slotOf(step)])
	for dir := range relpath.Parents(subject) {
		found = append(found, x.at[dir]...)
	}
	slices.Sort(found)
	var steps Stage
	for _, i := range slices.Compact(found) {
		steps = append(steps, x.steps[i])
	}
	return steps
}
