package git

import (
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

func TestExcludeHidesJustThosePathsInEachWorktree(t *testing.T) {
	f := newFixture(t)
	r := f.clone(f.publish(fileSet{"a": "1"}))
	f.Git("tree", "worktree", "add", "-q", "--detach", "../linked")
	const mine = "# mine\r\n*.tmp"
	f.Write("tree/.git/info/exclude", mine)
	for _, path := range []string{"tree/l[i]b*/f", "tree/libs/f", "tree/#odd /f", "linked/other/f"} {
		f.Write(path, "")
	}
	f.Check(r.Exclude(f.ctx, ".", []string{"l[i]b*/", "#odd /"}))
	f.Check(f.open("linked").Exclude(f.ctx, ".", []string{"other/"}))
	same(t, must(r.Changes(f.ctx)), []vcs.Change{{Path: "libs/", Untracked: true}})
	f.Check(r.Exclude(f.ctx, ".", nil))
	same(t, must(f.open("linked").Changes(f.ctx)), nil)
	f.Check(f.open("linked").Exclude(f.ctx, ".", nil))
	same(t, f.Read("tree/.git/info/exclude"), mine+"\n")
}

func TestGuardStopsWorktreeRemove(t *testing.T) {
	f := newFixture(t)
	f.clone(f.publish(fileSet{"a": "1"}))
	f.Git("tree", "worktree", "add", "-q", "--detach", "../linked")
	f.Check(f.open("linked").Guard(f.ctx, ".", []vcs.HeldTree{{Path: "lib"}}))
	f.Run("tree", "git", "worktree", "remove", "../linked").Expect(128).Says(guardReason)
	f.Check(f.open("linked").Guard(f.ctx, ".", nil))
	f.Git("tree", "worktree", "remove", "../linked")
}

func TestMergeDriverComesAndGoes(t *testing.T) {
	f := newFixture(t)
	r := f.clone(f.publish(fileSet{"a": "1"}))
	f.Check(r.UseMergeDriver(f.ctx, `"my tool" merge-driver`))
	same(t, f.Git("tree", "config", "merge.scmproj.driver"), `"my tool" merge-driver %O %A %B %P`)
	same(t, f.Git("tree", "check-attr", "merge", testkit.SnapshotFile), testkit.SnapshotFile+": merge: scmproj")
	f.Check(r.UseMergeDriver(f.ctx, ""))
	same(t, strings.Contains(f.Read("tree/.git/config")+f.Read("tree/.git/info/attributes"), "scmproj]"), false)
	same(t, f.Git("tree", "check-attr", "merge", testkit.SnapshotFile), testkit.SnapshotFile+": merge: unspecified")
}

func TestLookingAtATreeStartsNoProcess(t *testing.T) {
	f := newFixture(t)
	pin := f.publish(fileSet{"a": "1"})
	f.up.Git("tag", "-a", "-m", "One", "v1", "main")
	r := f.clone(pin)
	f.Check(r.UseMergeDriver(f.ctx, "driver"))
	// The first guard reads the history, for former submodules.
	f.Check(r.Guard(f.ctx, ".", []vcs.HeldTree{{Path: "lib"}}))
	same(t, f.processes(func() {
		same(t, must(f.open("tree").Position(f.ctx)).Revision, pin)
		same(t, must(r.Resolve(f.ctx, "v1")), pin)
		same(t, must(r.Origin(f.ctx)), f.source().URL)
		same(t, must(r.Setting(f.ctx, "scmproj.retrydelay")), "1ms")
		same(t, must(r.Unpublished(f.ctx, pin)), 0)
		same(t, must(r.Conflict(f.ctx, "a")), nil)
		same(t, r.Underway(f.ctx), "")
		same(t, r.Locks(), nil)
		f.Check(r.Exclude(f.ctx, ".", []string{"libs/"}))
		f.Check(r.Guard(f.ctx, ".", []vcs.HeldTree{{Path: "lib"}}))
		f.Check(r.UseMergeDriver(f.ctx, "driver"))
	}), nil)
}

func TestExcludesThatCannotBeRestoredStayAside(t *testing.T) {
	f := newFixture(t)
	const gitDir = "tree/.git/worktrees/linked"
	f.Write("tree/.git/info/exclude", string(withBlock(nil, worktreeBlock(gitDir), []string{"/libs/"})))
	f.Write(gitDir+"/HEAD", "")
	f.Check(SetAsideExcludes(f.Path(gitDir)))
	f.remove("tree/.git/info")
	f.Write("tree/.git/info", "a file, so nothing can be written below")
	same(t, RestoreExcludes(f.Path(gitDir)) != nil, true)

	f.remove("tree/.git/info")
	f.Check(RestoreExcludes(f.Path(gitDir)))
	same(t, f.Exists("tree/.git/info/exclude") && strings.Contains(f.Read("tree/.git/info/exclude"), "/libs/"), true)
}
