package acceptance

import (
	"fmt"
	"strings"
	"sync"
	"testing"
)

// A tally counts, over all histories, how often each command was tried and how often it succeeded. It also
// counts the events that a run must have seen to prove much.
type tally struct {
	sync.Mutex
	tried, succeeded map[string]int
}

const (
	historiesPlayed = "(histories)"
	workedMeanwhile = "(work during a download)"
	dryRunFirst     = "(a dry run first)"
	undoneAtOnce    = "(undone at once)"
	rolledBack      = "(a failing hook)"
	killed          = "(a kill)"
	treeCollected   = "(gc deleted a tree)"
	rootPublished   = "(a root was pushed)"
	topicPublished  = "(a topic's work was pushed)"
	topicDeleted    = "(a topic was deleted)"
	stopped         = "(a stop at a conflict)"
	continued       = "(a stop was continued)"
	foundOrdinary   = "(git found an ordinary checkout)"
	gitlinksJoined  = "(two moved gitlinks were joined)"
	pushedByGit     = "(plain git pushed a gitlink)"
)

// fullRun is the number of histories from which everything must have succeeded at least once.
const fullRun = 300

func newTally() *tally { return &tally{tried: map[string]int{}, succeeded: map[string]int{}} }

func (y *tally) add(name string, succeeded bool) {
	y.Lock()
	defer y.Unlock()
	y.tried[name]++
	if succeeded {
		y.succeeded[name]++
	}
}

// report fails a run that kept the promises by refusing everything.
func (y *tally) report(t *testing.T, form form) {
	var table strings.Builder
	for _, name := range sortedKeys(y.tried) {
		fmt.Fprintf(&table, "\n%6d %9d  %s", y.tried[name], y.succeeded[name], name)
	}
	t.Logf("\n   ran succeeded%s", &table)

	const enoughToJudge = 40
	if tried, done := y.tried["checkout"], y.succeeded["checkout"]; tried > enoughToJudge && 2*done < tried {
		t.Errorf("checkout was done only %d times of %d", done, tried)
	}
	if y.tried[historiesPlayed] < fullRun {
		return
	}
	wanted := []string{workedMeanwhile, dryRunFirst, undoneAtOnce, rolledBack, killed, rootPublished, topicPublished, topicDeleted, stopped, continued}
	if form == submodules {
		wanted = append(wanted, foundOrdinary, gitlinksJoined, pushedByGit)
	} else {
		wanted = append(wanted, treeCollected)
	}
	for _, w := range form.writers() {
		wanted = append(wanted, w.name)
	}
	for _, name := range wanted {
		if y.succeeded[name] == 0 {
			t.Errorf("%s never succeeded", name)
		}
	}
}
