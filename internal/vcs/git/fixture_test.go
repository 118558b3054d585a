package git

import (
	"context"
	"os"
	"reflect"
	"sync"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

type fileSet = testkit.Files

// A fixture is a private user with an upstream, and a System that counts its processes.
type fixture struct {
	*testkit.Sandbox
	t      *testing.T
	ctx    context.Context
	system *System
	up     *testkit.Upstream

	mutex   sync.Mutex
	started [][]string
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{Sandbox: testkit.Isolate(t), t: t, ctx: t.Context()}
	f.Config("scmproj.retryDelay", "1ms")
	f.up = f.EmptyUpstream("engine")
	f.restart(Options{})
	return f
}

// restart stands for the next command.
func (f *fixture) restart(options Options) {
	f.system = New(&proc.Runner{Trace: func(_ string, argv []string) {
		f.mutex.Lock()
		defer f.mutex.Unlock()
		f.started = append(f.started, argv)
	}}, options)
}

// processes returns the commands that work started.
func (f *fixture) processes(work func()) [][]string {
	f.started = nil
	work()
	return f.started
}

func (f *fixture) publish(files fileSet) vcs.Revision { return vcs.Revision(f.up.Commit(files)) }

func (f *fixture) publishOn(commit testkit.Commit) vcs.Revision {
	return vcs.Revision(f.up.Import(commit)[0])
}

func (f *fixture) source() vcs.Source { return vcs.Source{URL: "file://" + f.up.Dir} }

func (f *fixture) clone(rev vcs.Revision) *Repository {
	return f.cloneInto("tree", f.source(), string(rev))
}

func (f *fixture) cloneInto(dir string, from vcs.Source, spec string) *Repository {
	f.t.Helper()
	_, err := f.system.Clone(f.ctx, f.Path(dir), from, spec, "")
	f.Check(err)
	return f.open(dir)
}

func (f *fixture) open(dir string) *Repository {
	f.t.Helper()
	r, err := f.system.At(f.Path(dir))
	f.Check(err)
	return r
}

func (f *fixture) commit(files fileSet) vcs.Revision {
	return vcs.Revision(f.Commit("tree", "Mine", files))
}

func (f *fixture) prepare(r *Repository, rev vcs.Revision) (vcs.Move, vcs.Impact) {
	f.t.Helper()
	move, impact, err := r.Prepare(f.ctx, vcs.Goal{Revision: rev, Source: f.source()})
	f.Check(err)
	return move, impact
}

func (f *fixture) move(r *Repository, rev vcs.Revision) vcs.Move {
	f.t.Helper()
	move, impact := f.prepare(r, rev)
	same(f.t, impact.Overwritten, nil)
	f.Check(r.Apply(f.ctx, move))
	return move
}

func (f *fixture) isAt(r *Repository, rev vcs.Revision, branch string) {
	f.t.Helper()
	same(f.t, must(r.Position(f.ctx)), vcs.Position{Revision: rev, Branch: branch})
	same(f.t, f.Head(r.dir), string(rev))
}

func (f *fixture) isClean(dir string) {
	f.t.Helper()
	same(f.t, f.Git(dir, "status", "--porcelain", "--ignored"), "")
}

// unchanged notes all that a user can see in dir, and returns the check that it is still so.
func (f *fixture) unchanged(dir string) func() {
	before := f.Fingerprint(dir)
	return func() {
		f.t.Helper()
		same(f.t, before.Diff(f.Fingerprint(dir)), "")
	}
}

func (f *fixture) remove(path string) { f.Check(os.RemoveAll(f.Path(path))) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func second[T any](_ T, err error) error { return err }

func same[T any](t testkit.T, got, want T) {
	t.Helper()
	a, b := reflect.ValueOf(got), reflect.ValueOf(want)
	bothEmpty := (a.Kind() == reflect.Slice || a.Kind() == reflect.Map) && a.Len()+b.Len() == 0
	if !bothEmpty && !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, want %+v", got, want)
	}
}
