package acceptance

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// TestModel plays random histories of a user's actions, changes to the project and our commands.
// One history can be played alone: -run 'TestModel/seed=17$', with SCMPROJ_TEST_HISTORIES above 17.
func TestModel(t *testing.T) {
	t.Parallel()
	playHistories(t, effort(t, "SCMPROJ_TEST_HISTORIES", 16), gitSystem{})
}

// A system is what the model needs of a version control system.
type system interface {
	// controlDir is the directory that marks the top of one of its trees.
	controlDir() string
	// publish makes an upstream of this system with those revisions, and fills in their ids. It also
	// makes a mirror of it, and returns both URLs. Its trees must ignore ignoredFiles.
	publish(box *testkit.Sandbox, name string, revisions []revision) (urls []string)
	// actions are what a user can do in a tree, beyond writing files.
	actions() []userAction
	// head is the revision that is checked out in dir.
	head(box *testkit.Sandbox, dir string) string
	// state describes what a user can see of the repository and a testkit.Fingerprint cannot.
	state(box *testkit.Sandbox, dir string) string
	// find says which of the texts the repository keeps as the content of a file, and how.
	find(box *testkit.Sandbox, dir string, texts []string) map[string]keeping
}

// A userAction may fail, as a user's commands do.
type userAction struct {
	name string
	do   func(h *history, dir string)
}

// A history is one workspace, with the model of what it should hold.
type history struct {
	t       *testing.T
	box     *testkit.Sandbox
	random  *rand.Rand
	systems []system
	// libraries are the upstreams to choose from, and project is what the root lists now.
	libraries []*library
	project   []entry
	// work holds the text of each file that the user wrote. No two are alike.
	work []string
	// revived is the work that was gone, by the user's choice, until a command brought it back.
	revived []string
	// wandered is set once the user has gone to another revision, whose commits then count as theirs.
	wandered bool
	// hasForced is set once there is a checkout --force that redo could do again.
	hasForced bool

	story []string
	tally *tally
}

const (
	workspaceDir     = "workspace"
	roundsPerHistory = 4
)

// playHistories gives the libraries to the systems in turn.
func playHistories(t *testing.T, count int, systems ...system) {
	libraries := publishLibraries(evidenceBox(t), systems)
	outcomes := &tally{counts: map[string]int{}}
	t.Cleanup(func() { outcomes.report(t) })
	for seed := range count {
		t.Run(fmt.Sprintf("seed=%d", seed), func(t *testing.T) {
			t.Parallel()
			h := &history{
				t: t, box: evidenceBox(t), random: rand.New(rand.NewPCG(uint64(seed), 0)),
				systems: systems, libraries: libraries, tally: outcomes,
			}
			t.Cleanup(func() {
				if t.Failed() {
					t.Logf("the history:\n%s", strings.Join(h.story, "\n"))
				}
			})
			h.play()
		})
	}
}

// opinions are settings that change what git prints and does, and must not change what we do.
const opinions = `[color]
ui = always
[core]
logAllRefUpdates = false
untrackedCache = true
[status]
showUntrackedFiles = no
[diff]
renames = copies
[fetch]
prune = true
[branch]
autoSetupMerge = always
[merge]
autoStash = true
[rebase]
autoStash = true
updateRefs = true
[feature]
manyFiles = true
`

func (h *history) play() {
	h.box.Git(".", "init", "--quiet", workspaceDir)
	if h.chance(2) {
		h.box = h.box.With("SCMPROJ_CACHE=off")
	}
	if h.chance(3) {
		config := filepath.Join(h.box.Home, ".gitconfig")
		h.box.Write(config, h.box.Read(config)+opinions)
		h.tell("# the user has opinions")
	}
	for range 2 + h.random.IntN(2) {
		h.addComponent()
	}
	h.checkout()
	for range roundsPerHistory {
		h.userActs(h.random.IntN(5))
		for range 1 + h.random.IntN(3) {
			pick(h, projectChanges)(h)
		}
		pick(h, commands)(h)
		if h.chance(3) {
			h.userActs(h.random.IntN(3))
			pick(h, commands)(h)
		}
	}
}

func (h *history) tell(format string, args ...any) {
	h.story = append(h.story, fmt.Sprintf(format, args...))
}

// chance is true once in so many times.
func (h *history) chance(times int) bool { return h.random.IntN(times) == 0 }

func pick[T any](h *history, from []T) T { return from[h.random.IntN(len(from))] }

// A tally counts how commands ended, over all histories.
type tally struct {
	sync.Mutex
	counts map[string]int
}

func (y *tally) add(outcome string) {
	y.Lock()
	defer y.Unlock()
	y.counts[outcome]++
}

// report fails a run that kept the promises by refusing everything.
func (y *tally) report(t *testing.T) {
	for _, outcome := range slices.Sorted(maps.Keys(y.counts)) {
		t.Logf("%6d %s", y.counts[outcome], outcome)
	}
	const enoughToJudge = 20
	if done, refused := y.counts["checkout: done"], y.counts["checkout: refused"]; done+refused > enoughToJudge && done < refused {
		t.Errorf("checkout was refused %d times and done only %d times", refused, done)
	}
}
