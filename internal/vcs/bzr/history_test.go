package bzr

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

func revisions(commits []vcs.Commit) []vcs.Revision {
	var ids []vcs.Revision
	for _, commit := range commits {
		ids = append(ids, commit.Revision)
	}
	return ids
}

func TestNumbersCountOnTheRemote(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	first := w.commit(up, fileSet{"a": "1\n"})
	w.brz.Must(up, "tag", "v1")
	second := w.commit(up, fileSet{"a": "2\n"})
	r := w.clone("tree", "")
	w.commit("tree", fileSet{"mine": "x"})
	third := w.commit(up, fileSet{"a": "3\n"})

	for spec, want := range map[string]vcs.Revision{
		"1": first, "revno:2": second, "-1": second, "last:2": first, "v1": first, "tag:v1": first,
		"before:2": first, string(first): first, "revid:" + string(second): second,
	} {
		equal(t, spec, must(r.Resolve(ctx, spec))(t), want)
	}
	for _, spec := range []string{"3", "0", "tag:none", "none", string(third), w.Path(up)} {
		if _, err := r.Resolve(ctx, spec); !errors.Is(err, vcs.ErrUnknownRevision) {
			t.Errorf("Resolve(%s) gave %v", spec, err)
		}
	}
	for _, spec := range []string{"branch:" + w.Path(up), "before:ancestor:" + w.Path(up), "1:" + w.Path(up)} {
		if _, err := r.Resolve(ctx, spec); err == nil || !strings.Contains(err.Error(), "another branch") {
			t.Errorf("Resolve(%s) gave %v", spec, err)
		}
	}
	equal(t, "fetched 3", must(r.Fetch(ctx, w.source(), "3"))(t), third)
	equal(t, "-1", must(r.Resolve(ctx, "-1"))(t), third)
	equal(t, "tip", must(r.Tip(ctx, w.source()))(t), third)
}

func TestHistory(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	first := w.commit(up, fileSet{"dir/pins": "a\n", "big": strings.Repeat("x", meta.MaxFileSize+1), "empty": ""})
	second := vcs.Revision(w.brz.Commit(up, "Pin b\n\nWhy.", fileSet{"dir/pins": "b\n", "big": testkit.Deleted}))
	third := w.commit(up, fileSet{"dir/pins": "b\nc\n"})
	r := w.clone("tree", "")
	mine := w.commit("tree", fileSet{"mine": "x"})
	stranger := w.commit("other", fileSet{"a": "x"})
	must(r.Fetch(ctx, vcs.Source{URL: w.Path("other")}, ""))(t)

	equal(t, "contains", must(r.Contains(ctx, third, first))(t), true)
	equal(t, "contains a descendant", must(r.Contains(ctx, first, third))(t), false)
	equal(t, "contains an absent one", must(r.Contains(ctx, third, "absent"))(t), false)
	equal(t, "related", must(r.Related(ctx, mine, first))(t), true)
	equal(t, "related to a stranger", must(r.Related(ctx, mine, stranger))(t), false)
	sameList(t, "log", revisions(must(r.Log(ctx, mine, first, "", "absent"))(t)), mine, third, second)
	sameList(t, "whole log", revisions(must(r.Log(ctx, second))(t)), second, first)
	equal(t, "introduced", must(r.Introduced(ctx, mine, "dir/pins", "b\n"))(t), vcs.Commit{Revision: second, Subject: "Pin b"})
	equal(t, "file", string(must(r.ReadFile(ctx, first, "dir/pins"))(t)), "a\n")
	equal(t, "empty file", string(must(r.ReadFile(ctx, first, "empty"))(t)), "")
	for path, want := range map[string]error{"dir": fs.ErrNotExist, "none": fs.ErrNotExist, "big": vcs.ErrTooLarge} {
		if _, err := r.ReadFile(ctx, first, path); !errors.Is(err, want) {
			t.Errorf("ReadFile(%s) gave %v", path, err)
		}
	}

	equal(t, "unpublished", must(r.Unpublished(ctx, mine))(t), 1)
	w.brz.Must("tree", "push", ":parent")
	equal(t, "unpublished after brz push", must(r.Unpublished(ctx, mine))(t), 0)
}

func TestRebaseMergeAndLanded(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	const lines = "1\n2\n3\n4\n5\n6\n7\n8\n"
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(lines) }
	base := w.commit(up, fileSet{"a": lines})
	r := w.clone("tree", "")
	w.commit("tree", fileSet{"a": edit("1", "mine")})
	mine := w.commit("tree", fileSet{"dir/b": "b\n"})
	before := w.state("tree")
	advance := func(changes fileSet) vcs.Revision {
		w.commit(up, changes)
		return must(r.Fetch(ctx, w.source(), ""))(t)
	}
	theirs := advance(fileSet{"a": edit("8", "theirs")})

	join := func(other vcs.Revision, rebase bool) (vcs.Revision, error) {
		result, _, err := r.Join(ctx, vcs.Join{Tip: mine, Base: base, Other: other, Rebase: rebase, Message: "Merge"})
		return result, err
	}
	rebased := must(join(theirs, true))(t)
	equal(t, "rebased commits", len(must(r.Log(ctx, rebased, theirs))(t)), 2)
	merged := must(join(theirs, false))(t)
	equal(t, "merges", len(must(r.Merges(ctx, merged, base))(t)), 1)
	equal(t, "merges after a rebase", len(must(r.Merges(ctx, rebased, base))(t)), 0)
	equal(t, "merged commits", len(must(r.Log(ctx, merged, theirs, mine))(t)), 1)
	for _, rev := range []vcs.Revision{rebased, merged} {
		equal(t, "a", string(must(r.ReadFile(ctx, rev, "a"))(t)), edit("1", "mine", "8", "theirs"))
		equal(t, "dir/b", string(must(r.ReadFile(ctx, rev, "dir/b"))(t)), "b\n")
		equal(t, "landed", must(r.Landed(ctx, mine, base, rev))(t), true)
	}
	w.sameState("tree", before)
	w.brz.Must("tree", "check")

	equal(t, "landed", must(r.Landed(ctx, mine, base, theirs))(t), false)
	indented := advance(fileSet{"a": edit("1", " mine", "8", "theirs"), "dir/b": "b\n"})
	equal(t, "landed with other white space", must(r.Landed(ctx, mine, base, indented))(t), false)
	advance(fileSet{"a": edit("8", "theirs"), "dir": testkit.Deleted})
	half := advance(fileSet{"a": edit("1", "mine", "8", "theirs")})
	equal(t, "landed in half", must(r.Landed(ctx, mine, base, half))(t), false)
	equal(t, "commits left to replay", len(must(r.Log(ctx, must(join(half, true))(t), half))(t)), 1)
	advance(fileSet{"dir/b": "b\n"})
	rewritten := advance(fileSet{"a": edit("1", "again"), "dir": testkit.Deleted})
	equal(t, "landed as a patch, then changed", must(r.Landed(ctx, mine, base, rewritten))(t), true)

	_, err := join(rewritten, true)
	if conflict, ok := errors.AsType[*vcs.ConflictError](err); !ok || conflict.Paths[0] != "a" {
		t.Errorf("Rebase gave %v", err)
	}
}
