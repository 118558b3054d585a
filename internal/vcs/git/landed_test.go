package git

import (
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

func TestOnlyTheExactChangeHasLanded(t *testing.T) {
	const before = "1\n2\n3\n4\n"
	for name, c := range map[string]struct {
		mine, theirs string
		want         bool
	}{
		"the same":           {"  x\n", "  x\n", true},
		"indented":           {"  x\n", "x\n", false},
		"a tab for spaces":   {"  x\n", "\tx\n", false},
		"a space inside":     {"a b\n", "ab\n", false},
		"a trailing space":   {"x \n", "x\n", false},
		"another line end":   {"x\r\n", "x\n", false},
		"no last line end":   {"x", "x\n", false},
		"the same binary":    {"\x00a", "\x00a", true},
		"a different binary": {"\x00a", "\x00 a", false},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			base := f.publish(fileSet{"a": before})
			r := f.clone(base)
			one := f.commit(fileSet{"a": before + c.mine})
			f.Git("tree", "checkout", "-q", "--detach", string(base))
			f.commit(fileSet{"a": before + "a draft\n"})
			two := f.commit(fileSet{"a": before + c.mine})
			f.Git("tree", "checkout", "-q", "--detach", string(base))
			f.commit(fileSet{"other": "1\n"})
			f.commit(fileSet{"a": before + c.theirs})
			onto := f.commit(fileSet{"a": "rewritten\n"})

			same(t, must(r.Landed(f.ctx, one, base, onto)), c.want)
			same(t, must(r.Landed(f.ctx, two, base, onto)), c.want)
			same(t, len(must(r.Unapplied(f.ctx, one, onto))) == 0, c.want)
		})
	}
}

func TestTheSamePatchAtAnotherPlaceHasNotLanded(t *testing.T) {
	const plain, fixed = "{\n{\n{\nbug\n}\n}\n}\n", "{\n{\n{\nfix\n}\n}\n}\n"
	f := newFixture(t)
	base := f.publish(fileSet{"a": "read\n" + plain + "write\n" + plain})
	r := f.clone(base)
	mine := f.commit(fileSet{"a": "read\n" + fixed + "write\n" + plain})
	f.Git("tree", "checkout", "-q", "--detach", string(base))
	elsewhere := f.commit(fileSet{"a": "read\n" + plain + "write\n" + fixed})
	same(t, must(r.Landed(f.ctx, mine, base, elsewhere)), false)
	same(t, must(r.Unapplied(f.ctx, mine, elsewhere)), []vcs.Revision{mine})

	both := f.commit(fileSet{"a": "read\n" + fixed + "write\n" + fixed})
	same(t, must(r.Landed(f.ctx, mine, base, both)), true)
}

func TestACopyStandsForOneCommit(t *testing.T) {
	f := newFixture(t)
	base := f.publish(fileSet{"a": "old\n"})
	r := f.clone(base)
	f.commit(fileSet{"a": "new\n"})
	reverted := f.commit(fileSet{"a": "old\n"})
	again := f.commit(fileSet{"a": "new\n"})
	f.Git("tree", "checkout", "-q", "--detach", string(base))
	f.commit(fileSet{"other": "1\n"})
	same(t, must(r.Unapplied(f.ctx, again, f.commit(fileSet{"a": "new\n"}))), []vcs.Revision{reverted, again})
}

func TestWhatAMergeChangedItselfHasNotLanded(t *testing.T) {
	for name, c := range map[string]struct {
		merge  []string
		amend  fileSet
		hasOwn bool
	}{
		"clean":             {},
		"with another file": {amend: fileSet{"glue": "1\n"}, hasOwn: true},
		"without one side":  {merge: []string{"-s", "ours"}, hasOwn: true},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			base := f.publish(fileSet{"a": "1\n"})
			r := f.clone(base)
			side := f.commit(fileSet{"side": "1\n"})
			f.Git("tree", "checkout", "-q", "--detach", string(base))
			mine := f.commit(fileSet{"mine": "1\n"})
			f.Git("tree", append([]string{"merge", "--no-commit", string(side)}, c.merge...)...)
			merge := f.commit(c.amend)
			f.Git("tree", "checkout", "-q", "--detach", string(base))
			f.commit(fileSet{"other": "1\n"})
			f.Git("tree", "cherry-pick", string(side), string(mine))
			onto := f.commit(fileSet{"mine": "rewritten\n"})

			same(t, must(r.Merges(f.ctx, merge, base)), []vcs.Commit{{Revision: merge, Subject: "Mine"}})
			same(t, must(r.RebaseLoses(f.ctx, merge)), c.hasOwn)
			// Without its side, the merge makes just the change of one commit, and onto has that.
			same(t, must(r.Landed(f.ctx, merge, base, onto)), c.amend == nil)
		})
	}
}
