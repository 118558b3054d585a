package git

import (
	"os"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

func TestCloneEndsOnABranchWhereThatIsTruthful(t *testing.T) {
	f := newFixture(t)
	old := f.publishOn(testkit.Commit{Files: fileSet{"a": "1"}, Tags: []string{"v1"}})
	tip := f.publish(fileSet{"a": "2"})
	side := f.publishOn(testkit.Commit{Branch: "side", From: string(old), Files: fileSet{"b": "1"}})
	review := f.publishOn(testkit.Commit{Branch: "gone", From: string(old), Files: fileSet{"c": "1"}})
	f.up.Git("update-ref", "refs/changes/1", string(review))
	f.up.Git("update-ref", "-d", "refs/heads/gone")
	for name, c := range map[string]struct {
		from   vcs.Source
		spec   string
		rev    vcs.Revision
		branch string
	}{
		"default":     {rev: tip, branch: "main"},
		"old pin":     {spec: string(old), rev: old, branch: "main"},
		"off branch":  {spec: string(side), rev: side},
		"branch":      {from: vcs.Source{Branch: "side"}, rev: side, branch: "side"},
		"pin on side": {from: vcs.Source{Branch: "side"}, spec: string(old), rev: old, branch: "side"},
		"follows tag": {from: vcs.Source{Branch: "v1"}, rev: old},
		"full tag":    {from: vcs.Source{Branch: "refs/tags/v1"}, rev: old},
		"other ref":   {from: vcs.Source{Branch: "refs/changes/1"}, rev: review},
		"short id":    {from: vcs.Source{Branch: side.Short()}, rev: side},
		"tag":         {spec: "v1", rev: old, branch: "main"},
		"by id":       {spec: string(review), rev: review},
		"optional":    {from: vcs.Source{Branch: "trunk", BranchOptional: true}, rev: tip, branch: "main"},
		"shallow pin": {from: vcs.Source{Depth: 1}, spec: string(old), rev: old},
	} {
		t.Log(name)
		c.from.URL = f.source().URL
		r := f.cloneInto(name, c.from, c.spec)
		f.isAt(r, c.rev, c.branch)
		f.isClean(name)
		same(t, must(r.Work(f.ctx)), vcs.Work{})
		if c.branch != "" {
			same(t, f.Git(name, "rev-parse", "--abbrev-ref", "@{upstream}"), "origin/"+c.branch)
		}
	}
}

func TestCloneOfAMissingRevisionIsStillUsable(t *testing.T) {
	f := newFixture(t)
	if r, err := f.system.Clone(f.ctx, f.Path("tree"), f.source(), "", ""); !isUnknown(err) || r == nil {
		t.Fatalf("an empty remote gave %v, %v", r, err)
	}
	tip := f.publish(fileSet{"a": "1"})
	r := f.open("tree")
	same(t, must(r.Fetch(f.ctx, f.source(), "")), tip)
	check := f.unchanged("tree")
	move := f.move(r, tip)
	f.isAt(r, tip, "main")
	f.Check(r.Revert(f.ctx, move))
	check()

	_, err := f.system.Clone(f.ctx, f.Path("other"), f.source(), "1234567890123456789012345678901234567890", "")
	same(t, isUnknown(err), true)
	f.isAt(f.open("other"), tip, "main")
	f.isClean("other")
}

func TestSparseCloneHoldsTheMetaDirectoryAndSurvivesARename(t *testing.T) {
	f := newFixture(t)
	f.publish(fileSet{"top": "", "a/b/in": "", "a/c/out": "", "z/out": "", testkit.ConfigFile: ""})
	from := f.source()
	from.Sparse, from.Filter = []string{"a/b"}, "blob:none"
	f.up.Git("config", "uploadpack.allowFilter", "true")
	f.cloneInto("staging", from, "")
	f.Check(os.Rename(f.Path("staging"), f.Path("tree")))
	for path, want := range map[string]bool{"top": true, "a/b/in": true, testkit.ConfigFile: true, "a/c": false, "z": false} {
		same(t, f.Exists("tree/"+path), want)
	}
	f.isClean("tree")
}

func TestFetchFindsARevisionWhereverItIs(t *testing.T) {
	f := newFixture(t)
	first := f.publish(fileSet{"a": "1"})
	r := f.clone(first)
	onBranch := f.publish(fileSet{"a": "2"})
	onSide := f.publishOn(testkit.Commit{Branch: "side", From: "main", Files: fileSet{"b": "1"}})
	same(t, must(r.Fetch(f.ctx, f.source(), string(onBranch))), onBranch)
	same(t, must(r.Tip(f.ctx, f.source())), onBranch)
	same(t, must(r.Fetch(f.ctx, f.source(), string(onSide))), onSide)
	same(t, must(r.Unpublished(f.ctx, onSide)), 0)

	f.Config("protocol.version", "0")
	hidden := f.publishOn(testkit.Commit{Branch: "side", Files: fileSet{"b": "2"}})
	f.publishOn(testkit.Commit{Branch: "side", Files: fileSet{"b": "3"}})
	same(t, must(r.Fetch(f.ctx, f.source(), string(hidden))), hidden)
	same(t, isUnknown(second(r.Fetch(f.ctx, f.source(), "1234567890123456789012345678901234567890"))), true)
	f.isAt(r, first, "main")
}

func TestFetchNeverCallsTheUsersCommitPublished(t *testing.T) {
	f := newFixture(t)
	r := f.clone(f.publish(fileSet{"a": "1"}))
	mine := f.commit(fileSet{"a": "mine"})
	f.Git("tree", "tag", "my-tag")
	same(t, must(r.Fetch(f.ctx, f.source(), string(mine))), mine)
	same(t, isUnknown(second(r.Fetch(f.ctx, f.source(), "my-tag"))), true)
	same(t, must(r.Unpublished(f.ctx, mine)), 1)
}

func TestFetchFollowsANewDefaultBranchAndAMovedTag(t *testing.T) {
	f := newFixture(t)
	first := f.publishOn(testkit.Commit{Files: fileSet{"a": "1"}, Tags: []string{"stable"}})
	r := f.clone(first)
	next := f.publishOn(testkit.Commit{Branch: "next", From: "main", Files: fileSet{"a": "2"}})
	f.up.Git("symbolic-ref", "HEAD", "refs/heads/next")
	f.up.Git("tag", "-f", "-a", "-m", "Moved", "stable", string(next))
	same(t, must(r.Fetch(f.ctx, f.source(), "")), next)
	same(t, f.Git("tree", "symbolic-ref", "refs/remotes/origin/HEAD"), "refs/remotes/origin/next")
	from := vcs.Source{URL: f.source().URL, Branch: "stable"}
	same(t, must(r.Fetch(f.ctx, from, "")), next)
	same(t, must(r.Tip(f.ctx, from)), next)
	same(t, f.Git("tree", "rev-parse", "stable^{commit}"), string(first))
}

func TestFetchFromAnotherURLLeavesTheOriginsRefsAlone(t *testing.T) {
	f := newFixture(t)
	first := f.publish(fileSet{"a": "1"})
	r := f.clone(first)
	f.Git(".", "clone", "-q", f.up.Dir, "fork")
	forked := vcs.Revision(f.Commit("fork", "Forked", fileSet{"a": "2"}))
	f.Git("fork", "tag", "v2")
	fork := vcs.Source{URL: f.Path("fork")}
	same(t, must(r.Fetch(f.ctx, fork, "")), forked)
	same(t, must(r.Fetch(f.ctx, fork, "v2")), forked)
	same(t, must(r.Resolve(f.ctx, "v2")), forked)
	same(t, must(r.Tip(f.ctx, fork)), forked)
	same(t, f.Git("tree", "rev-parse", "origin/main", "--tags"), string(first))

	// The first try is cut short once the URL is set, and taken back.
	f.Write("tree/.git/refs/remotes/origin/main.lock", "")
	same(t, r.SetOrigin(f.ctx, fork.URL) != nil, true)
	f.remove("tree/.git/refs/remotes/origin/main.lock")
	f.Check(r.SetOrigin(f.ctx, f.source().URL))

	f.Check(r.SetOrigin(f.ctx, fork.URL))
	same(t, f.Git("tree", "rev-parse", "origin/main"), string(forked))
	f.Check(r.SetOrigin(f.ctx, f.source().URL))
	same(t, f.Git("tree", "rev-parse", "origin/main"), string(first))
	same(t, must(r.Origin(f.ctx)), f.source().URL)
}

func TestFetchDeepensAShallowClone(t *testing.T) {
	f := newFixture(t)
	f.Config("protocol.version", "0")
	old := f.publish(fileSet{"a": "1"})
	f.publish(fileSet{"a": "2"})
	from := f.source()
	from.Depth = 1
	r := f.cloneInto("tree", from, "")
	tip := f.publish(fileSet{"a": "3"})
	same(t, must(r.Fetch(f.ctx, from, "")), tip)
	same(t, f.Git("tree", "rev-list", "--count", "origin/main"), "2")
	same(t, must(r.Fetch(f.ctx, from, string(old))), old)
}

func TestAFetchThatWasCutShortIsMadeAgain(t *testing.T) {
	f := newFixture(t)
	r := f.clone(f.publish(fileSet{"a": "1"}))
	pin := f.publish(fileSet{"a": "2"})
	f.Write("tree/.git/hooks/reference-transaction", "#!/bin/sh\nexit 1\n")
	same(t, second(r.Fetch(f.ctx, f.source(), string(pin))) != nil, true)
	same(t, f.Git("tree", "cat-file", "-t", string(pin)), "commit")
	same(t, isUnknown(second(r.Resolve(f.ctx, string(pin)))), true)
	f.remove("tree/.git/hooks/reference-transaction")
	f.move(r, must(r.Fetch(f.ctx, f.source(), string(pin))))
	f.isAt(r, pin, "main")
}
