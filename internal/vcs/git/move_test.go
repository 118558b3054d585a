package git

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// twoRevisions returns a clone at the first of two revisions that differ in every way.
func twoRevisions(f *fixture) (r *Repository, to vcs.Revision) {
	from := f.publish(fileSet{
		".gitignore": "*.o\n", "changed": "old text\n", "gone": "x\n", "stays": "x\n", "to-dir": "x\n", "to-file/inner": "x\n", "link": testkit.Symlink("stays"),
	})
	f.publish(fileSet{"to-dir": testkit.Deleted, "to-file/inner": testkit.Deleted})
	to = f.publish(fileSet{
		"changed": "new text\n", "gone": testkit.Deleted, "new.o": "y\n", "deep/new": "#!/bin/sh\n", "to-dir/inner": "y\n", "to-file": "y\n", "link": testkit.Symlink("changed"),
	})
	return f.clone(from), to
}

func TestForcedMoveSavesWhatIsInTheWayAndRevertBringsItBack(t *testing.T) {
	for name, c := range map[string]struct {
		act  func(f *fixture)
		want []string
	}{
		"nothing":  {func(*fixture) {}, nil},
		"edited":   {func(f *fixture) { f.Write("tree/changed", "mine\r\n") }, []string{"changed"}},
		"deleted":  {func(f *fixture) { f.remove("tree/changed") }, []string{"changed"}},
		"ignored":  {func(f *fixture) { f.Write("tree/new.o", "mine") }, []string{"new.o"}},
		"in a dir": {func(f *fixture) { f.Write("tree/to-file/sub/mine.o", "mine") }, []string{"to-file/sub/mine.o"}},
		"as a dir": {func(f *fixture) { f.Write("tree/deep", "#!mine") }, []string{"deep"}},
		"link as a dir": {func(f *fixture) {
			f.remove("tree/to-file")
			f.Write("elsewhere/inner", "mine")
			f.Check(os.Symlink("../elsewhere", f.Path("tree/to-file")))
		}, []string{"to-file", "to-file/inner"}},
		"dir for a file": {func(f *fixture) {
			f.remove("tree/gone")
			f.Write("tree/gone/mine", "mine")
		}, []string{"gone", "gone/mine"}},
		"staged and edited": {func(f *fixture) {
			f.Write("tree/gone", "staged")
			f.Write("tree/deep", "staged")
			f.Git("tree", "add", ".")
			f.Write("tree/gone", "edited")
			f.remove("tree/deep")
		}, []string{"deep", "gone"}},
		"assume-unchanged": {func(f *fixture) {
			f.Git("tree", "update-index", "--assume-unchanged", "changed", ".gitignore")
			f.Write("tree/changed", "mine")
		}, []string{"changed"}},
		"intent to add": {func(f *fixture) {
			f.Write("tree/new.o", "mine")
			f.Git("tree", "add", "-N", "-f", "new.o")
		}, []string{"new.o"}},
		"skip-worktree": {func(f *fixture) {
			f.Git("tree", "update-index", "--skip-worktree", "changed")
			f.Write("tree/changed", "mine")
		}, []string{"changed"}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			r, to := twoRevisions(f)
			c.act(f)
			f.Write("tree/stays", "carried")
			check, marks := f.unchanged("."), f.Git("tree", "ls-files", "-v")+f.Git("tree", "status", "--porcelain")
			move, impact := f.prepare(r, to)
			same(t, impact.Overwritten, c.want)
			same(t, impact.Carried, 1)
			if c.want != nil {
				move.Saved = new(must(r.Save(f.ctx, c.want)))
			}
			f.Check(r.Revert(f.ctx, move))
			for range 2 {
				f.Check(r.Apply(f.ctx, move))
				f.isAt(r, to, "main")
				same(t, f.Git("tree", "status", "--porcelain", "--ignored"), " M stays")
				same(t, must(r.Obstacles(f.ctx, move)), nil)
				f.Check(r.Revert(f.ctx, move))
			}
			if move.Saved != nil {
				f.Git("tree", "update-ref", "-d", move.Saved.Name)
			}
			check()
			same(t, f.Git("tree", "ls-files", "-v")+f.Git("tree", "status", "--porcelain"), marks)
		})
	}
}

func TestASavedSecretComesBackPrivate(t *testing.T) {
	f := newFixture(t)
	r, to := twoRevisions(f)
	f.Check(os.WriteFile(f.Path("tree/new.o"), []byte("secret"), 0o600))
	before := must(os.Stat(f.Path("tree/new.o"))).Mode()
	move, impact := f.prepare(r, to)
	move.Saved = new(must(r.Save(f.ctx, impact.Overwritten)))
	f.Check(r.Apply(f.ctx, move))
	f.Check(r.Revert(f.ctx, move))
	same(t, must(os.Stat(f.Path("tree/new.o"))).Mode(), before)
}

func TestANestedRepositoryCannotBeSaved(t *testing.T) {
	f := newFixture(t)
	r, to := twoRevisions(f)
	f.Git(".", "init", "-q", "tree/deep")
	_, impact := f.prepare(r, to)
	same(t, impact.Overwritten, []string{"deep/"})
	same(t, impact.Changed["link"], vcs.Symlink)
	same(t, second(r.Save(f.ctx, impact.Overwritten)) != nil, true)
}

func TestUnpublishedCommitsKeepAName(t *testing.T) {
	f := newFixture(t)
	r, to := twoRevisions(f)
	onMain := f.commit(fileSet{"mine": "1"})
	f.move(r, to)
	f.isAt(r, to, "")
	same(t, f.Git("tree", "rev-parse", "main"), string(onMain))

	detached := f.commit(fileSet{"mine": "2"})
	check := f.unchanged("tree")
	move := f.move(r, onMain)
	f.isAt(r, onMain, "main")
	same(t, f.Git("tree", "rev-parse", move.Rescue), string(detached))
	f.Check(r.Revert(f.ctx, move))
	check()
}

func TestABranchOfAnotherWorktreeIsNotMoved(t *testing.T) {
	f := newFixture(t)
	_, to := twoRevisions(f)
	f.Git("tree", "worktree", "add", "-q", "--detach", "../linked")
	check := f.unchanged("tree")
	linked := f.open("linked")
	f.move(linked, to)
	f.isAt(linked, to, "")
	check()
}

func TestRevertLeavesNewerWorkAlone(t *testing.T) {
	for name, act := range map[string]func(f *fixture){
		"edit":      func(f *fixture) { f.Write("tree/changed", "newer") },
		"shortened": func(f *fixture) { f.Write("tree/changed", "new") },
		"deleted":   func(f *fixture) { f.remove("tree/changed") },
		"untracked": func(f *fixture) { f.Write("tree/gone", "newer") },
		"ignored":   func(f *fixture) { f.Write("tree/to-dir/newer.o", "newer") },
		"commit":    func(f *fixture) { f.commit(fileSet{"newer": ""}) },
		"branch":    func(f *fixture) { f.Git("tree", "checkout", "-q", "-b", "newer") },
		"staged": func(f *fixture) {
			f.Write("tree/changed", "newer")
			f.Git("tree", "add", "changed")
			f.Write("tree/changed", "new text\n")
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			r, to := twoRevisions(f)
			move := f.move(r, to)
			act(f)
			check := f.unchanged("tree")
			same(t, len(must(r.Obstacles(f.ctx, move))), 1)
			same(t, errors.Is(r.Revert(f.ctx, move), vcs.ErrNewerWork), true)
			check()
		})
	}
}

func TestRevertAfterAFailure(t *testing.T) {
	for name, spoil := range map[string]func(f *fixture){
		"hook": func(f *fixture) { f.Write("tree/.git/hooks/post-checkout", "#!/bin/sh\nexit 1\n") },
		"filter": func(f *fixture) {
			f.Write("tree/.git/info/attributes", "changed filter=bad\n")
			f.Config("filter.bad.clean", "cat")
			f.Config("filter.bad.smudge", "false")
			f.Config("filter.bad.required", "true")
		},
		"power cut": func(f *fixture) {
			f.Write("tree/.git/hooks/post-checkout", "#!/bin/sh\n: >changed && : >.git/index && exit 1\n")
		},
		"kill": func(f *fixture) {
			f.Write("tree/.git/info/attributes", "new.o filter=fatal\n")
			f.Config("filter.fatal.clean", "cat")
			f.Config("filter.fatal.smudge", ": >changed && kill -9 $PPID")
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			r, to := twoRevisions(f)
			spoil(f)
			check := f.unchanged("tree")
			move, _ := f.prepare(r, to)
			same(t, r.Apply(f.ctx, move) != nil, true)
			for _, lock := range r.Locks() {
				f.remove(lock)
			}
			f.Check(r.Revert(f.ctx, move))
			check()
			f.isClean("tree")
		})
	}
}

func TestSparseDirectoriesChangeWithoutLosingIgnoredFiles(t *testing.T) {
	f := newFixture(t)
	first := f.publish(fileSet{".gitignore": "*.o\n", "a/f": "1", "b/f": "1", "c/f": "1"})
	next := f.publish(fileSet{"a/f": "2", "b/f": "2", "c/g": "2"})
	from := f.source()
	from.Sparse = []string{"a"}
	r := f.cloneInto("tree", from, string(first))
	f.Write("tree/a/built.o", "mine")
	check := f.unchanged("tree")
	for _, c := range []struct {
		rev    vcs.Revision
		sparse []string
	}{{next, []string{"a"}}, {next, []string{"b"}}, {first, []string{"b"}}, {next, nil}} {
		from.Sparse = c.sparse
		move, _, err := r.Prepare(f.ctx, vcs.Goal{Revision: c.rev, Source: from, SparseWas: []string{"a"}})
		f.Check(err)
		f.Check(r.Apply(f.ctx, move))
		for _, dir := range []string{"a", "b", "c"} {
			same(t, f.Exists("tree/"+dir+"/f"), c.sparse == nil || c.sparse[0] == dir)
		}
		same(t, f.Git("tree", "status", "--porcelain", "--ignored"), "!! a/built.o")
		f.Check(r.Revert(f.ctx, move))
		check()
		same(t, f.Git("tree", "status", "--porcelain"), "")
	}
}

func TestARevisionThatWritesOutsideItsTreeIsRefused(t *testing.T) {
	f := newFixture(t)
	r := f.clone(f.publish(fileSet{"config": "theirs"}))
	for _, name := range []string{".git", ".GIT", "..", "."} {
		tree := must(r.text(f.ctx, call{Args: []string{"mktree"}, Stdin: []byte("040000 tree " + f.Git("tree", "rev-parse", "HEAD^{tree}") + "\t" + name + "\n")}))
		_, _, err := r.Prepare(f.ctx, vcs.Goal{Revision: vcs.Revision(f.Git("tree", "commit-tree", "-m", "Odd", tree))})
		same(t, err != nil && strings.Contains(err.Error(), "does not allow"), true)
	}
}

func TestAMoveAlongABranchKeepsThePreviousBranch(t *testing.T) {
	f := newFixture(t)
	r, to := twoRevisions(f)
	f.Git("tree", "checkout", "-q", "-b", "side")
	f.Git("tree", "checkout", "-q", "main")
	f.move(r, to)
	same(t, f.Git("tree", "rev-parse", "--abbrev-ref", "@{-1}"), "side")
}
