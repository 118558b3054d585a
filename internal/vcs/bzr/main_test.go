package bzr

import (
	"os"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

type fileSet = testkit.Files

// The tests share their workers, as a command does, and so do not run in parallel.
var (
	breezy   *testkit.Bazaar
	requests atomic.Int64
	system   = New(&proc.Runner{Trace: func(string, []string) { requests.Add(1) }}, Options{})
)

func TestMain(m *testing.M) { os.Exit(testkit.Main(m)) }

// A world has an upstream branch at remote/up.
type world struct {
	*testkit.Sandbox
	t   *testing.T
	brz *testkit.Bazaar
}

const up = testkit.RemoteDir + "/up"

func newWorld(t *testing.T) *world {
	t.Helper()
	if breezy == nil {
		// It ends with this process, and its directory goes with the HOME of TestMain.
		breezy = testkit.NewIn(t, must(os.MkdirTemp("", "breezy"))(t), func(func()) {}).Bazaar()
	}
	box := testkit.New(t)
	return &world{Sandbox: box, t: t, brz: breezy.In(box)}
}

func (w *world) commit(dir string, changes fileSet) vcs.Revision {
	w.t.Helper()
	return vcs.Revision(w.brz.Commit(dir, "change", changes))
}

func (w *world) source() vcs.Source { return vcs.Source{URL: w.Path(up)} }

func (w *world) clone(dir string, spec vcs.Revision) *Repository {
	w.t.Helper()
	return must(system.Clone(w.t.Context(), w.Path(dir), w.source(), string(spec), ""))(w.t).(*Repository)
}

func (w *world) open(dir string) *Repository {
	w.t.Helper()
	return must(system.Open(w.Path(dir)))(w.t).(*Repository)
}

func (w *world) prepare(r vcs.Repository, to vcs.Revision) (vcs.Move, vcs.Impact) {
	w.t.Helper()
	move, impact, err := r.Prepare(w.t.Context(), vcs.Goal{Revision: to})
	w.Check(err)
	return move, impact
}

func (w *world) move(r vcs.Repository, to vcs.Revision) vcs.Move {
	w.t.Helper()
	move, _ := w.prepare(r, to)
	w.Check(r.Apply(w.t.Context(), move))
	return move
}

// state is all that a user can see of a tree, as Breezy itself tells it.
func (w *world) state(dir string) testkit.Fingerprint {
	w.t.Helper()
	state := w.Fingerprint(dir)
	state["(tree)"] = w.brz.Head(dir)
	for _, command := range []string{"revision-info", "tags", "status"} {
		state["("+command+")"] = w.brz.Must(dir, command)
	}
	return state
}

func (w *world) sameState(dir string, want testkit.Fingerprint) {
	w.t.Helper()
	if diff := want.Diff(w.state(dir)); diff != "" {
		w.t.Fatalf("%s differs:\n%s", dir, diff)
	}
}

// noProcess fails the test if a worker is asked anything before the returned function is called.
func noProcess(t *testing.T) (end func()) {
	before := requests.Load()
	return func() {
		t.Helper()
		if n := requests.Load() - before; n > 0 {
			t.Errorf("brz was needed %d times", n)
		}
	}
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func sameList[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}
