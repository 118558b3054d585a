package acceptance

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
)

// TestModel plays random histories of two users who share remotes: their own work, changes to the project,
// and every command that writes. One history can be played alone: -run 'TestModel/seed=17$', with
// SCMPROJ_TEST_HISTORIES above 17.
func TestModel(t *testing.T) {
	t.Parallel()
	playHistories(t, effort(t, "SCMPROJ_TEST_HISTORIES", 60), metaFiles, gitSystem{})
}

// A form is how a project lists its components and pins.
type form int

const (
	metaFiles form = iota
	submodules
)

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
	// find says which pieces of work the repository of the tree at dir keeps, and how.
	find(h *history, dir string) finding
	// served returns the pieces that the upstream at dir has.
	served(h *history, dir string) []piece
}

// A history is a server and its users, with what the model has learnt of them. All but the choices that
// the seed makes is read from the disk, and never from what our commands say.
type history struct {
	t       *testing.T
	random  *rand.Rand
	form    form
	systems []system
	// libraries are the upstreams to choose from.
	libraries []*library
	server    *testkit.Sandbox
	// user is the one whose turn it is.
	*user
	colleague *user

	// forge is nil until a pull request is needed. forgeEnv leads git to it.
	forge    *forges.StandIn
	forgeEnv []string

	// origins holds every piece of work.
	origins map[piece]origin
	// topicWork is what our commit has committed or pinned for a topic, and nobody has merged.
	topicWork map[piece]bool
	// plainWork is what the user who has only plain git has pushed.
	plainWork []piece
	// repositories holds what git said of each state of a repository.
	repositories map[string]*gitRepository

	// clock dates the commits, so that a seed always gives the same ids.
	clock       int
	commandsRun int
	// story tells of every change to the disk. observed is how that was when the story had observedAt lines.
	story      []string
	observed   observation
	observedAt int
	tally      *tally
}

// commandsPerHistory is when a history starts no further move.
const commandsPerHistory = 11

// playHistories gives the libraries to the systems in turn.
func playHistories(t *testing.T, count int, form form, systems ...system) {
	original := evidenceBox(t)
	libraries := publishLibraries(original, systems)
	outcomes, pristine := newTally(), newHistory(t, original, systems...)
	pristine.libraries = libraries
	pristine.readRemotes()
	t.Cleanup(func() { outcomes.report(t, form) })
	for seed := range count {
		t.Run(fmt.Sprintf("seed=%d", seed), func(t *testing.T) {
			t.Parallel()
			h := newHistory(t, evidenceBox(t), systems...)
			h.random, h.libraries, h.tally = rand.New(rand.NewPCG(uint64(seed), 0)), libraries, outcomes
			h.form, h.repositories = form, maps.Clone(pristine.repositories)
			t.Cleanup(func() {
				if t.Failed() {
					t.Logf("the history:\n%s", strings.Join(h.story, "\n"))
				}
			})
			h.settle(original)
			h.play(form.writers()[seed%len(form.writers())])
			outcomes.add(historiesPlayed, true)
		})
	}
}

// newHistory has one user, who owns the whole sandbox.
func newHistory(t *testing.T, box *testkit.Sandbox, systems ...system) *history {
	return &history{
		t: t, systems: systems, server: box, user: &user{box: box},
		origins: map[piece]origin{}, topicWork: map[piece]bool{}, repositories: map[string]*gitRepository{},
	}
}

// play is sure to get to one command, so that a small sample covers the table. The others come mostly from
// one family, since faults hide where like commands follow each other.
func (h *history) play(sure writer) {
	var moves []writer
	focus := pick(h, []family{shaping, shaping, sharing, sharing, sharing, topical, topical, tidying, tidying, patching})
	for _, w := range h.form.writers() {
		weight := w.weight
		if w.family == focus {
			weight *= 6
		}
		for range weight {
			moves = append(moves, w)
		}
	}
	sureAt := h.random.IntN(3)
	for round := 0; round <= sureAt || h.commandsRun < commandsPerHistory; round++ {
		if h.chance(5) {
			h.letColleagueOn()
		}
		h.userActs(h.random.IntN(4))
		if round == sureAt {
			sure.play(h)
		} else {
			pick(h, moves).play(h)
		}
	}
	if h.form == submodules {
		h.asColleague(h.catchUp)
	}
}

// letColleagueOn gives the turn away. One who has only plain git gives it back.
func (h *history) letColleagueOn() {
	if h.form == submodules {
		h.advanceProject()
	} else {
		h.changeTurns()
	}
}

func (h *history) tell(format string, args ...any) {
	h.story = append(h.story, fmt.Sprintf(format, args...))
}

// chance is true once in so many times.
func (h *history) chance(times int) bool { return h.random.IntN(times) == 0 }

func pick[T any](h *history, from []T) T { return from[h.random.IntN(len(from))] }

// oneOf picks a choice of words, which may be none.
func (h *history) oneOf(choices ...string) []string { return strings.Fields(pick(h, choices)) }
