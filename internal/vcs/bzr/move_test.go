package bzr

import (
	"context"
	"errors"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// twoRevisions commits a pair of revisions between which every kind of change happens.
func (w *world) twoRevisions() (first, second vcs.Revision) {
	first = w.commit(up, fileSet{
		".bzrignore": "*.o\n", "same": "same\n", "edited": "one\n", "gone": "gone\n", "old/moved": "moved\n",
		"dropped/file": "x\n", "to-dir": "file\n", "to-file/inner": "inner\n", "link": testkit.Symlink("same"),
		"mode": "#!/bin/sh\n", "renamed": "renamed\n",
	})
	w.brz.Must(up, "mv", "old", "new")
	w.brz.Must(up, "mv", "renamed", "é, renamed")
	w.brz.Must(up, "remove", "--no-backup", "to-dir", "to-file", "dropped")
	w.Check(os.Chmod(w.Path(up, "mode"), 0o644))
	second = w.commit(up, fileSet{
		"edited": "two\n", "gone": testkit.Deleted, "added": "added\n", "built.o": "built\n", "fresh/file": "fresh\n",
		"to-dir/inner": "inner\n", "to-file": "file\n", "link": testkit.Symlink("edited"),
	})
	return first, second
}

func TestMoveGivesWhatBreezyGives(t *testing.T) {
	w := newWorld(t)
	first, second := w.twoRevisions()
	w.brz.Must(".", "branch", "-r1", up, "at-first")
	w.brz.Must(".", "branch", up, "at-second")
	atFirst, atSecond := w.state("at-first"), w.state("at-second")

	r := w.clone("tree", first)
	w.sameState("tree", atFirst)
	move, impact := w.prepare(r, second)
	want := map[string]vcs.Entry{
		"edited": vcs.File, "gone": vcs.Absent, "added": vcs.File, "built.o": vcs.File, "fresh/file": vcs.File,
		"old/moved": vcs.Absent, "new/moved": vcs.File, "dropped/file": vcs.Absent, "mode": vcs.File,
		"to-dir": vcs.Absent, "to-dir/inner": vcs.File, "to-file": vcs.File, "to-file/inner": vcs.Absent,
		"link": vcs.Symlink, "renamed": vcs.Absent, "é, renamed": vcs.File,
	}
	if !maps.Equal(impact.Changed, want) {
		t.Errorf("changed: %v", impact.Changed)
	}
	w.Check(r.Apply(t.Context(), move))
	w.sameState("tree", atSecond)
	w.brz.Must("tree", "check")

	sameList(t, "obstacles", vcs.Problems(must(r.Obstacles(t.Context(), move))(t)))
	for range 2 {
		w.Check(r.Revert(t.Context(), move))
		w.sameState("tree", atFirst)
	}
	w.move(r, second)
	w.move(r, first)
	w.sameState("tree", atFirst)
}

func TestWorkIsCarriedOrSaved(t *testing.T) {
	shared := newWorld(t)
	first, second := shared.twoRevisions()
	type action func(*world)
	write := func(path, text string) action {
		return func(w *world) {
			w.Write("tree/"+path, testkit.Deleted)
			w.Write("tree/"+path, text)
		}
	}
	brz := func(args ...string) action { return func(w *world) { w.brz.Must("tree", args...) } }

	for name, c := range map[string]struct {
		work        []action
		overwritten []string
		carried     int
		// status is what `brz status --short` says after the move.
		status string
	}{
		"edit elsewhere":             {work: []action{write("same", "mine\n")}, carried: 1, status: "M same"},
		"rename elsewhere":           {work: []action{brz("mv", "same", "other")}, carried: 2, status: "R same => other"},
		"removal elsewhere":          {work: []action{brz("remove", "same")}, carried: 1, status: "-D same"},
		"file in a renamed dir":      {work: []action{write("old/mine", "mine\n")}, status: "? old/"},
		"added in a dropped dir":     {work: []action{write("dropped/mine", "mine\n"), brz("add", "dropped/mine")}, carried: 1, status: "+N dropped/ +N dropped/mine"},
		"added in a renamed dir":     {work: []action{write("old/mine", "mine\n"), brz("add", "old/mine")}, carried: 1, status: "+N old/ +N old/mine"},
		"added in a new dir":         {work: []action{write("fresh/mine", "mine\n"), brz("add", "fresh")}, carried: 1, status: "+N fresh/mine"},
		"edit of an edited file":     {work: []action{write("edited", "mine\n")}, overwritten: []string{"edited"}},
		"edit of a deleted file":     {work: []action{write("gone", "mine\n")}, overwritten: []string{"gone"}},
		"deletion of an edited file": {work: []action{brz("remove", "edited")}, overwritten: []string{"edited"}},
		"untracked file":             {work: []action{write("added", "mine\n")}, overwritten: []string{"added"}},
		"ignored file":               {work: []action{write("built.o", "mine\n")}, overwritten: []string{"built.o"}},
		"added file":                 {work: []action{write("added", "mine\n"), brz("add", "added")}, overwritten: []string{"added"}},
		"file where a dir goes":      {work: []action{write("fresh", "mine\n")}, overwritten: []string{"fresh"}},
		"link where a dir goes":      {work: []action{write("fresh", testkit.Symlink("dropped"))}, overwritten: []string{"fresh"}},
		"dir where a file goes":      {work: []action{write("added/deep/mine", "mine\n")}, overwritten: []string{"added/deep/mine"}},
		"file in a replaced dir":     {work: []action{write("to-file/mine", "mine\n")}, overwritten: []string{"to-file/mine"}},
		"rename of a renamed file":   {work: []action{brz("mv", "renamed", "mine")}, overwritten: []string{"renamed"}, carried: 1, status: "+N mine"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			r := must(system.Clone(t.Context(), w.Path("tree"), shared.source(), string(first), ""))(t)
			for _, do := range c.work {
				do(w)
			}
			before := w.state("tree")
			move, impact := w.prepare(r, second)
			sameList(t, "overwritten", impact.Overwritten, c.overwritten...)
			equal(t, "carried", impact.Carried, c.carried)
			if len(c.overwritten) > 0 {
				if r.Apply(t.Context(), move) == nil {
					t.Fatal("the move overwrote files that were not saved")
				}
				w.Check(r.Revert(t.Context(), move))
				w.sameState("tree", before)
				move.Saved = new(must(r.Save(t.Context(), impact.Overwritten))(t))
			}
			w.Check(r.Apply(t.Context(), move))
			equal(t, "status", strings.Join(strings.Fields(w.brz.Must("tree", "status", "--short")), " "), c.status)
			w.Check(r.Revert(t.Context(), move))
			w.sameState("tree", before)
		})
	}
}

func TestNestedRepositoryStaysWhereItIs(t *testing.T) {
	w := newWorld(t)
	first, second := w.twoRevisions()
	r := w.clone("tree", first)
	w.Git(".", "init", "--quiet", "tree/old/nested")
	w.Git(".", "init", "--quiet", "tree/fresh")
	_, impact := w.prepare(r, second)
	sameList(t, "overwritten", impact.Overwritten, "fresh/")
	if _, err := r.Save(t.Context(), impact.Overwritten); err == nil {
		t.Error("a nested repository passed for saved")
	}
	w.Write("tree/fresh", testkit.Deleted)
	w.move(r, second)
	equal(t, "the nested repository is there", w.Exists("tree/old/nested/.git"), true)
}

func TestUnpublishedCommitsGetATag(t *testing.T) {
	w := newWorld(t)
	first := w.commit(up, fileSet{"a": "1\n"})
	second := w.commit(up, fileSet{"a": "2\n"})
	r := w.clone("tree", second)
	equal(t, "the tag for published commits", w.move(r, first).Rescue, "")

	mine := w.commit("tree", fileSet{"mine": "mine\n"})
	w.brz.Must("tree", "update", "-r1")
	equal(t, "position", must(r.Position(t.Context()))(t).Revision, first)
	before := w.state("tree")
	move := w.move(r, second)
	equal(t, "the tag", w.brz.Must("tree", "tags", "--show-ids"), move.Rescue+" "+string(mine))
	equal(t, "work", must(r.Work(t.Context()))(t).Counts(), vcs.Work{Unpublished: 1})

	w.Check(r.Revert(t.Context(), move))
	w.sameState("tree", before)

	// After a rebase the caller answers for the tree's commits, but knows of none beyond them.
	move.Rescue = ""
	w.Check(r.Apply(t.Context(), move))
	equal(t, "the tag", w.brz.Must("tree", "tags", "--show-ids"), "scmproj/saved/"+string(mine)+" "+string(mine))
	w.Check(r.Revert(t.Context(), move))
	w.sameState("tree", before)
}

// fatalPlugin kills its Breezy just after it has put a file of one of the names in FATAL in place.
const fatalPlugin = `
import os
replace = os.replace
def fatal(source, destination):
    replace(source, destination)
    if os.path.basename(destination) in open(os.environ["FATAL"]).read().split():
        os.kill(os.getpid(), 9)
os.replace = fatal
`

func TestRevertMendsAMoveCutShort(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	first, second := w.twoRevisions()
	r := w.clone("tree", first)
	w.Write("tree/edited", "mine\n")
	before := w.state("tree")
	move, impact := w.prepare(r, second)
	move.Saved = new(must(r.Save(ctx, impact.Overwritten))(t))

	w.Write("fatal.py", fatalPlugin)
	t.Setenv("BRZ_PLUGINS_AT", "fatal@"+w.Path("fatal.py"))
	t.Setenv("FATAL", w.Path("names"))
	system.Close()
	defer system.Close()
	killed := func(after string, step func(context.Context, vcs.Move) error) {
		t.Helper()
		w.Write("names", after)
		if err := step(ctx, move); !errors.Is(err, errWorkerEnded) {
			t.Fatalf("to be killed after %s, it gave %v", after, err)
		}
		w.Write("names", "")
		for _, lock := range r.Locks() {
			w.Write(lock, testkit.Deleted)
		}
	}
	for _, name := range []string{"link", "edited", "dirstate"} {
		killed(name, r.Apply)
		if name == "dirstate" {
			killed("edited", r.Revert)
			killed("dirstate", r.Revert)
		}
		w.Check(r.Revert(ctx, move))
		w.sameState("tree", before)
	}
}

func TestRevertSparesNewerWork(t *testing.T) {
	w := newWorld(t)
	first, second := w.twoRevisions()
	for name, work := range map[string]func(dir string){
		"edit":      func(dir string) { w.Write(dir+"/edited", "mine\n") },
		"untracked": func(dir string) { w.Write(dir+"/gone", "mine\n") },
		"in-a-dir":  func(dir string) { w.Write(dir+"/to-dir/mine", "mine\n") },
		"rename":    func(dir string) { w.brz.Must(dir, "mv", "added", "mine") },
		"commit":    func(dir string) { w.commit(dir, fileSet{"mine": "mine\n"}) },
	} {
		r := w.clone(name, first)
		move := w.move(r, second)
		work(name)
		before := w.state(name)
		equal(t, name+": obstacles", len(must(r.Obstacles(t.Context(), move))(t)), 1)
		if err := r.Revert(t.Context(), move); !errors.Is(err, vcs.ErrNewerWork) {
			t.Errorf("%s: Revert gave %v", name, err)
		}
		w.sameState(name, before)
	}
}

func TestRevisionMayNotWriteIntoARepository(t *testing.T) {
	w := newWorld(t)
	w.commit(up, fileSet{"sub/plain/config": "x\n"})
	w.brz.Must(up, "mv", "sub/plain", "sub/.GIT")
	w.commit(up, nil)
	_, err := system.Clone(t.Context(), w.Path("tree"), w.source(), "", "")
	if err == nil || !strings.Contains(err.Error(), "sub/.GIT") || w.Exists("tree") {
		t.Fatalf("Clone gave %v", err)
	}
}

func TestEndOfLineRulesApply(t *testing.T) {
	w := newWorld(t)
	first := w.commit(up, fileSet{"a.txt": "one\n"})
	second := w.commit(up, fileSet{"a.txt": "two\n"})
	w.Write("config/breezy/rules", "[name *.txt]\neol = crlf\n")
	t.Setenv("BRZ_HOME", w.Path("config"))
	system.Close()
	defer system.Close()

	r := w.clone("tree", first)
	w.move(r, second)
	equal(t, "a.txt", w.Read("tree/a.txt"), "two\r\n")
	sameList(t, "changes", must(r.Changes(t.Context()))(t))
}
