package git

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

func TestLanded(t *testing.T) {
	f := newFixture(t)
	const middle = "\n1\n2\n3\n4\n5\n"
	base := f.publish(fileSet{"a": "top" + middle + "end\n"})
	r := f.clone(base)
	first := f.commit(fileSet{"a": "mine" + middle + "end\n"})
	tip := f.commit(fileSet{"b": "mine\n"})
	for name, c := range map[string]struct {
		steps [][]string
		want  bool
	}{
		"merged":   {[][]string{{"merge", "--no-edit", string(tip)}}, true},
		"rebased":  {[][]string{{"cherry-pick", string(first), string(tip)}}, true},
		"squashed": {[][]string{{"merge", "--squash", string(tip)}, {"commit", "-m", "Squashed"}}, true},
		"half":     {[][]string{{"cherry-pick", string(first)}}, false},
		"not":      {nil, false},
	} {
		t.Log(name)
		f.Git("tree", "checkout", "-q", "--detach", string(base))
		f.commit(fileSet{"a": "top" + middle + "theirs\n"})
		for _, step := range c.steps {
			f.Git("tree", step...)
		}
		same(t, must(r.Landed(f.ctx, tip, base, f.commit(fileSet{"a": "rewritten\n"}))), c.want)
	}
}

func TestRebaseAndMergeTouchNoTreeAndRunNoHook(t *testing.T) {
	f := newFixture(t)
	root := f.publish(fileSet{"a": "1\n"})
	onto := f.publishOn(testkit.Commit{Branch: "side", From: "main", Files: fileSet{"b": "1\n"}})
	clashing := f.publishOn(testkit.Commit{Branch: "clash", From: string(root), Files: fileSet{"mine": "theirs\n"}})
	base := f.publish(fileSet{"dropped": "1\n"})
	r := f.clone(base)
	tip := f.commit(fileSet{"mine": "1\n"})
	f.Write("tree/.git/hooks/post-checkout", "#!/bin/sh\ntouch '"+f.Path("ran")+"'\n")
	f.Write("tree/.git/worktrees/"+scratchName+"/locked", "left by a kill")
	f.Write("tree/.git/"+scratchName+"/half", "left by a kill")
	check := f.unchanged(".")

	join := func(other vcs.Revision, rebase bool) (vcs.Revision, error) {
		result, _, err := r.Join(f.ctx, vcs.Join{Tip: tip, Base: base, Other: other, Rebase: rebase, Message: "Merge it"})
		return result, err
	}
	rebased := must(join(onto, true))
	same(t, f.Git("tree", "ls-tree", "--name-only", string(rebased)), "a\nb\nmine")
	same(t, must(r.Log(f.ctx, rebased, onto)), []vcs.Commit{{Revision: rebased, Subject: "Mine"}})
	same(t, must(join(base, true)), tip)
	merged := must(join(onto, false))
	same(t, f.Git("tree", "log", "-1", "--format=%s %P", string(merged)), "Merge it "+string(tip+" "+onto))

	for _, err := range []error{second(join(clashing, true)), second(join(clashing, false))} {
		conflict, _ := errors.AsType[*vcs.ConflictError](err)
		same(t, conflict.Paths, []string{"mine"})
	}
	check()
	same(t, f.Exists("tree/.git/worktrees"), false)
}

func TestWorkTellsFetchedTagsFromTheUsers(t *testing.T) {
	f := newFixture(t)
	tip := f.publish(fileSet{"a": "1"})
	f.publishOn(testkit.Commit{Branch: "release", From: "main", Files: fileSet{"a": "2"}, Tags: []string{"v1"}})
	f.up.Git("branch", "-D", "release")
	r := f.clone(tip)
	same(t, must(r.Work(f.ctx)), vcs.Work{})

	f.commit(fileSet{"a": "mine"})
	f.Git("tree", "tag", "mine")
	f.Git("tree", "reset", "-q", "--hard", string(tip))
	f.Write("tree/a", "stashed")
	f.Git("tree", "stash", "-q")
	f.Git("tree", "update-index", "--skip-worktree", "a")
	f.Write("tree/a", "hidden")
	f.Write("tree/untracked", "")
	f.Git("tree", "worktree", "add", "-q", "--detach", "../linked")
	same(t, must(r.Work(f.ctx)).Counts(), vcs.Work{Changes: 2, Unpublished: 1, Stashes: 1, Worktrees: 1})
}

// Each kind of repository is read either directly or by git, and the answers are the same.
func TestEveryKindOfRepository(t *testing.T) {
	for name, c := range map[string]struct {
		init, after []string
	}{
		"plain":           {},
		"packed":          {after: []string{"gc", "-q"}},
		"sha256":          {init: []string{"--object-format=sha256"}, after: []string{"gc", "-q"}},
		"reftable":        {init: []string{"--ref-format=reftable"}},
		"split index":     {after: []string{"update-index", "--split-index"}},
		"index version 4": {after: []string{"update-index", "--index-version=4"}},
		"sparse index":    {after: []string{"sparse-checkout", "init", "--cone", "--sparse-index"}},
		"worktree config": {after: []string{"config", "extensions.worktreeConfig", "true"}},
		"alternates":      {after: []string{"clone", "-q", "--shared", ".", "../other"}},
		"linked worktree": {after: []string{"worktree", "add", "-q", "--detach", "../other"}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			if f.Run(".", "git", append([]string{"init", "-q", "tree"}, c.init...)...).Code != 0 {
				t.Skip("this git cannot make such a repository")
			}
			first := f.commit(fileSet{"dir/a": "one\n", "b": "1", "link": testkit.Symlink("b")})
			f.Git("tree", "tag", "-a", "-m", "One", "v1")
			next := f.commit(fileSet{"dir/a": "one\ntwo\n", "b": "2"})
			if c.after != nil && f.Run("tree", "git", c.after...).Code != 0 {
				t.Skip("this git cannot make such a repository")
			}
			dir := "tree"
			if f.Exists("other") {
				dir = "other"
				f.Git("tree", "checkout", "-q", "--detach")
				f.Git("other", "checkout", "-q", "main")
			}
			readsAndMoves(f, f.open(dir), first, next)
		})
	}
}

func readsAndMoves(f *fixture, r *Repository, first, next vcs.Revision) {
	t, absent := f.t, vcs.Revision(strings.Repeat("1", len(first)))
	f.isAt(r, next, "main")
	same(t, must(r.Resolve(f.ctx, "v1")), first)
	same(t, must(r.Resolve(f.ctx, first.Short())), first)
	same(t, isUnknown(second(r.Resolve(f.ctx, string(absent)))), true)
	same(t, must(r.Contains(f.ctx, next, first)), true)
	same(t, must(r.Contains(f.ctx, first, next)), false)
	same(t, must(r.Contains(f.ctx, next, absent)), false)
	same(t, len(must(r.Log(f.ctx, next, first, "", absent))), 1)
	same(t, string(must(r.ReadFile(f.ctx, first, "dir/a"))), "one\n")
	for _, path := range []string{"link", "dir", "b/c", "none"} {
		same(t, errors.Is(second(r.ReadFile(f.ctx, first, path)), fs.ErrNotExist), true)
	}
	same(t, must(r.Introduced(f.ctx, next, "dir/a", "two")).Revision, next)
	same(t, must(r.Tracks(f.ctx, "dir/a")), true)
	same(t, must(r.Tracks(f.ctx, "dir")), false)
	same(t, must(r.Changes(f.ctx)), nil)

	f.Write(r.file("b"), "mine")
	same(t, must(r.Changes(f.ctx)), []vcs.Change{{Path: "b", Unstaged: true}})
	move, impact := f.prepare(r, first)
	move.Saved = new(must(r.Save(f.ctx, impact.Overwritten)))
	f.Check(r.Apply(f.ctx, move))
	f.isClean(r.dir)
	f.Check(r.Revert(f.ctx, move))
	f.isAt(r, next, "main")
	same(t, f.Git(r.dir, "status", "--porcelain"), " M b")
}

func TestReadFileRefusesAHugeFile(t *testing.T) {
	f := newFixture(t)
	rev := f.publish(fileSet{"huge/f": strings.Repeat("x", meta.MaxFileSize+1)})
	from := f.source()
	from.Sparse = []string{"other"}
	same(t, errors.Is(second(f.cloneInto("tree", from, "").ReadFile(f.ctx, rev, "huge/f")), vcs.ErrTooLarge), true)
}

func TestConflictAndStage(t *testing.T) {
	f := newFixture(t)
	base := f.publish(fileSet{"a": "base\n"})
	theirs := f.publish(fileSet{"a": ""})
	r := f.clone(base)
	f.commit(fileSet{"a": "mine\n"})
	f.Run("tree", "git", "merge", string(theirs)).Expect(1)
	same(t, r.Underway(f.ctx), "merge")
	same(t, must(r.Conflict(f.ctx, "a")), &vcs.Sides{Base: []byte("base\n"), This: []byte("mine\n"), Other: []byte{}})
	same(t, must(r.Changes(f.ctx)), []vcs.Change{{Path: "a", Conflicted: true}})
	f.Check(r.Stage(f.ctx, "a"))
	same(t, must(r.Conflict(f.ctx, "a")), nil)
}
