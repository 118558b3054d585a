package bzr

import (
	"errors"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

func TestLookupCountsOnTheLocalBranch(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	first := w.commit(up, fileSet{"a": "1\n"})
	r := w.clone("tree", "")
	mine := w.commit("tree", fileSet{"a": "2\n"})
	for name, want := range map[string]vcs.Revision{"HEAD": mine, "HEAD~1": first, "HEAD^": first, "2": mine, "-1~": first, string(first): first} {
		equal(t, name, must(r.Lookup(ctx, name))(t), want)
	}
	if _, err := r.Lookup(ctx, "HEAD~2"); !errors.Is(err, vcs.ErrUnknownRevision) {
		t.Errorf("Lookup gave %v", err)
	}
	entries := must(r.Entries(ctx, mine, first))(t)
	if len(entries) != 1 || entries[0].Author != "Test User" || entries[0].Revision != mine || entries[0].Date.IsZero() {
		t.Errorf("the entries are %v", entries)
	}
}

func TestCommitPassesOverTheMarker(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	w.commit(up, fileSet{"a": "1\n", "b": "1\n"})
	r := w.clone("tree", "")
	for _, path := range []string{"a", "b", "new", meta.LocalPath} {
		w.Write("tree/"+path, "2\n")
	}
	w.brz.Must("tree", "add")
	must(r.Commit(ctx, vcs.NewCommit{Message: "Only a", Only: []string{"a"}}))(t)
	equal(t, "b", w.brz.Must("tree", "cat", "-r-1", "b"), "1")
	must(r.Commit(ctx, vcs.NewCommit{Message: "All"}))(t)
	equal(t, "files", w.brz.Must("tree", "ls", "--recursive", "-r-1"), "a\nb\nnew")

	w.brz.Must("tree", "update", "-r1")
	w.Write("tree/a", "3\n")
	if _, err := r.Commit(ctx, vcs.NewCommit{Message: "Behind"}); err == nil || !strings.Contains(err.Error(), "brz update") {
		t.Errorf("Commit gave %v", err)
	}
}

func TestPushAndAsk(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	first := w.commit(up, fileSet{"a": "1\n"})
	from := vcs.Source{URL: w.ServeBazaar() + "/up"}
	must(system.Clone(ctx, w.Path("tree"), from, "", ""))(t)
	r := system.at(w.Path("tree"))
	push := func(lease bool) (vcs.Pushed, error) {
		return r.Push(ctx, must(r.Destination(ctx, first))(t), lease)
	}
	reached := func(revisions ...vcs.Revision) map[vcs.Revision]bool {
		return must(r.Ask(ctx, vcs.Question{Of: from, Revisions: revisions}))(t).Reached
	}

	abandoned := w.commit("tree", fileSet{"b": "1\n"})
	w.move(r, first)
	if _, err := r.Destination(ctx, abandoned); !errors.Is(err, vcs.ErrNoBranch) {
		t.Errorf("Destination gave %v", err)
	}
	mine := w.commit("tree", fileSet{"c": "1\n"})
	sameList(t, "outgoing", revisions(must(r.Outgoing(ctx, mine))(t)), mine)
	if got := reached(first, mine, "absent"); !maps.Equal(got, map[vcs.Revision]bool{first: true, mine: false, "absent": false}) {
		t.Errorf("reached: %v", got)
	}
	equal(t, "up to date", must(push(false))(t).UpToDate, false)
	equal(t, "up to date", must(push(false))(t).UpToDate, true)
	equal(t, "unpublished", must(r.Unpublished(ctx, mine))(t), 0)
	equal(t, "upstream's tags", w.brz.Must(up, "tags"), "")

	// The lease covers what we pushed, but not what a look at the remote brought along.
	w.move(r, first)
	rewritten := w.commit("tree", fileSet{"c": "2\n"})
	isBehind := func(_ vcs.Pushed, err error) bool {
		rejected, ok := errors.AsType[*vcs.RejectedError](err)
		return ok && rejected.Behind
	}
	equal(t, "rejected without a lease", isBehind(push(false)), true)
	must(push(true))(t)
	equal(t, "the replaced commit is reached", reached(mine)[mine], false)
	w.brz.Must(up, "tag", "-r", "revid:"+string(mine), "kept")
	equal(t, "the tagged commit is reached", reached(mine)[mine], true)

	w.brz.Must(up, "update")
	w.commit(up, fileSet{"theirs": "1\n"})
	w.commit("tree", fileSet{"c": "3\n"})
	equal(t, "reached", reached(rewritten)[rewritten], true)
	equal(t, "rejected with a lease", isBehind(push(true)), true)

	w.brz.Must("tree", "config", "push_location="+from.URL+"-fork")
	must(push(false))(t)
	equal(t, "the new branch", w.brz.Must(up+"-fork", "revno"), "3")
}

func TestJoinLetsTheCallerMergeOneFile(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	w.commit(up, fileSet{"pins": "base\n"})
	r := w.clone("tree", "")
	mine := w.commit("tree", fileSet{"pins": "this\n"})
	theirs := w.commit(up, fileSet{"pins": "other\n", "new": "x\n"})
	equal(t, "upstream", must(r.FetchUpstream(ctx, vcs.Pull{}))(t), vcs.Upstream{Name: w.Path(up), Tip: theirs, Mode: vcs.ByMerge})

	merged, _, err := r.Join(ctx, vcs.Join{
		Tip: mine, Other: theirs, Message: "Merge", File: "pins",
		MergeFile: func(s vcs.Sides, _ bool) ([]byte, error) {
			return []byte(string(s.Base) + string(s.This) + string(s.Other)), nil
		},
	})
	w.Check(err)
	w.move(r, merged)
	equal(t, "pins", w.Read("tree/pins"), "base\nthis\nother\n")
	equal(t, "new", w.Read("tree/new"), "x\n")
}

func TestGitAppliesTheDiff(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	first, _ := w.twoRevisions()
	second := w.commit(up, fileSet{
		"binary": strings.Repeat("\x00\x01binary\xff", 40), "no \"end\"": "a\rb\nc", "empty": "", "same": testkit.Symlink("edited"),
	})
	r := w.clone("tree", second)
	w.clone("copy/lib", first)
	apply := func(d vcs.Difference) {
		t.Helper()
		d.Prefix, d.Binary = "lib/", true
		w.Write("patch", string(must(r.Diff(ctx, d))(t)))
		w.Git("copy", "apply", "../patch")
		if got, want := w.leaves("copy/lib"), w.leaves("tree"); !maps.Equal(got, want) {
			t.Fatalf("the patch gives %q, want %q", got, want)
		}
	}
	apply(vcs.Difference{From: first, To: second})
	equal(t, "mode", must(os.Stat(w.Path("copy/lib/mode")))(t).Mode()&0o100, 0)

	w.Write("tree/binary", "\x00changed")
	w.Write("tree/no \"end\"", "a\rb\nd\n")
	w.Write("tree/empty", testkit.Deleted)
	w.brz.Must("tree", "mv", "new", "newer")
	apply(vcs.Difference{From: second, ToDisk: true})
}
