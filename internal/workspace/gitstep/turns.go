package gitstep

import "github.com/scmproj/git-scmproj/internal/workspace/journal"

// InTurns lays steps out so that each repository takes its own one at a time, in order, as git locks its settings
// and its packed refs.
func InTurns(steps []journal.Step) (stages []journal.Stage) {
	turns := map[string]int{}
	for _, step := range steps {
		turn := turns[step.Subject()]
		turns[step.Subject()]++
		if turn == len(stages) {
			stages = append(stages, nil)
		}
		stages[turn] = append(stages[turn], step)
	}
	return stages
}
