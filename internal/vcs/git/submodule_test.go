package git

import (
	"os"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

const gitmodules = "[submodule \"sub\"]\n\tpath = lib/sub\n\turl = ../sub.git\n"

func withSubmodule(t *testing.T) (f *fixture, sub *testkit.Upstream, r *Repository) {
	f = newFixture(t)
	f.Config("protocol.file.allow", "always")
	sub = f.EmptyUpstream("sub")
	pin := sub.Commit(fileSet{".gitignore": "*.o\n", "s": "1"})
	return f, sub, f.clone(f.publish(fileSet{".gitmodules": gitmodules, "lib/sub": testkit.Gitlink(pin)}))
}

func TestASubmoduleMovesWithoutLosingWork(t *testing.T) {
	f, sub, r := withSubmodule(t)
	same(t, must(r.Work(f.ctx)), vcs.Work{})
	mine := f.Commit("tree/lib/sub", "Mine", fileSet{"mine": "1"})
	same(t, must(r.Work(f.ctx)).Counts(), vcs.Work{Changes: 1, Unpublished: 1})
	pin := sub.Commit(fileSet{"s": "2", "new.o": "theirs"})
	f.publish(fileSet{"lib/sub": testkit.Gitlink(pin)})
	to := must(r.Fetch(f.ctx, f.source(), ""))

	f.Write("tree/lib/sub/new.o", "mine")
	check := f.unchanged("tree")
	move, _ := f.prepare(r, to)
	same(t, r.Apply(f.ctx, move) != nil, true)
	f.Check(r.Revert(f.ctx, move))
	check()
	_, impact := f.prepare(r, to)
	same(t, impact.Overwritten, []string{"lib/sub/"})

	f.remove("tree/lib/sub/new.o")
	move = f.move(r, to)
	same(t, f.Head("tree/lib/sub"), pin)
	same(t, f.Git("tree/lib/sub", "rev-parse", "--branches=scmproj/saved"), mine)
	f.Check(r.Revert(f.ctx, move))
	same(t, f.Head("tree/lib/sub"), mine)
}

func TestASubmoduleComesAndGoes(t *testing.T) {
	f, _, r := withSubmodule(t)
	with := vcs.Revision(f.Head("tree"))
	f.publish(fileSet{".gitmodules": testkit.Deleted, "lib/sub": testkit.Deleted, "other": ""})
	without := must(r.Fetch(f.ctx, f.source(), ""))
	for _, rev := range []vcs.Revision{without, with} {
		check := f.unchanged("tree")
		move := f.move(r, rev)
		f.Check(r.Revert(f.ctx, move))
		check()
		f.Check(r.Apply(f.ctx, move))
		same(t, f.Exists("tree/lib/sub/s"), rev == with)
		same(t, must(r.Work(f.ctx)), vcs.Work{})
	}
	f.Write("tree/lib/sub/built.o", "mine")
	f.move(r, without)
	same(t, f.Read("tree/lib/sub/built.o"), "mine")
}

func TestAHalfWrittenSubmoduleGoesUnlessItHoldsMore(t *testing.T) {
	for name, c := range map[string]struct {
		file, text string
		stays      bool
	}{"cut off": {".gitignore", "", false}, "shortened": {".gitignore", "*.", true}, "edited": {"s", "mine", true}, "added": {"notes", "mine", true}} {
		t.Run(name, func(t *testing.T) {
			f, _, r := withSubmodule(t)
			with := vcs.Revision(f.Head("tree"))
			f.publish(fileSet{".gitmodules": testkit.Deleted, "lib/sub": testkit.Deleted, "other": ""})
			f.move(r, must(r.Fetch(f.ctx, f.source(), "")))
			move := f.move(r, with)
			f.remove("tree/.git/modules/sub/index")
			f.Write("tree/lib/sub/"+c.file, c.text)
			f.Check(r.Revert(f.ctx, move))
			same(t, f.Exists("tree/lib/sub/"+c.file), c.stays)
		})
	}
}

func TestSubmodulesObeyTheFileProtocolRule(t *testing.T) {
	f, _, _ := withSubmodule(t)
	f.Config("protocol.file.allow", "user")
	same(t, second(f.system.Clone(f.ctx, f.Path("refused"), f.source(), "", "")) != nil, true)
	from := f.source()
	from.Submodules.None = true
	f.cloneInto("without", from, "")
	same(t, f.Exists("without/lib/sub/s"), false)
}

func TestAFormerSubmoduleAndWorktreesSurviveARename(t *testing.T) {
	f, _, _ := withSubmodule(t)
	f.Git("tree/lib/sub", "worktree", "add", "-q", "--detach", f.Path("linked"))
	f.Check(os.Rename(f.Path("tree/lib/sub"), f.Path("tree/moved")))
	f.Check(f.open("tree/moved").Relocated(f.ctx, f.Path("tree/lib/sub")))
	f.isClean("tree/moved")
	f.isClean("linked")

	f.Git("tree", "worktree", "add", "-q", "--detach", f.Path("outer"))
	f.Check(os.Rename(f.Path("tree"), f.Path("renamed")))
	f.Check(f.open("renamed").Relocated(f.ctx, f.Path("tree")))
	f.isClean("outer")
}
