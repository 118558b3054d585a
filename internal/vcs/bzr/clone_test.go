package bzr

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

func TestClaims(t *testing.T) {
	w := newWorld(t)
	w.commit("with space", nil)
	for url, want := range map[string]bool{
		"lp:thing": true, "bzr://example.com/a": true, "bzr+ssh://example.com/a": true,
		w.Path("with space"): true, "file://" + w.Path("with%20space"): true,
		"https://example.com/a": false, "git@example.com:a": false, w.Dir: false,
	} {
		equal(t, url, system.Claims(url), want)
	}
}

func TestCloneWithoutTheRevisionIsKept(t *testing.T) {
	w := newWorld(t)
	tip := w.commit(up, fileSet{"a": "1\n"})
	r, err := system.Clone(t.Context(), w.Path("tree"), w.source(), "never-pushed", "")
	if !errors.Is(err, vcs.ErrUnknownRevision) || r == nil {
		t.Fatalf("Clone gave %v, %v", r, err)
	}
	equal(t, "position", must(r.Position(t.Context()))(t).Revision, tip)
}

func TestCloneFollowsAColocatedBranchOrTag(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	tagged := w.commit("a,b%41", fileSet{"a": "1\n"})
	w.brz.Must("a,b%41", "tag", "stable")
	tip := w.commit("a,b%41", fileSet{"a": "2\n"})
	w.commit(up, fileSet{"a": "1\n"})
	w.brz.Must(up, "switch", "-b", "next")
	next := w.commit(up, fileSet{"a": "next\n"})
	w.brz.Must(up, "switch", "-b", "other", "-r1")

	for dir, c := range map[string]struct {
		from vcs.Source
		want vcs.Revision
	}{
		"tag":       {vcs.Source{URL: w.Path("a,b%41"), Branch: "stable"}, tagged},
		"v1":        {vcs.Source{URL: w.Path("a,b%41"), Branch: "stable", BranchOptional: true}, tip},
		"colocated": {vcs.Source{URL: "file://" + w.Path(up), Branch: "next"}, next},
	} {
		r := must(system.Clone(ctx, w.Path(dir), c.from, "", ""))(t)
		equal(t, dir, vcs.Revision(w.brz.Head(dir)), c.want)
		equal(t, dir+": tip", must(r.Tip(ctx, c.from))(t), c.want)
		equal(t, dir+": origin", must(r.Origin(ctx))(t), c.from.URL)
	}
	_, err := system.Clone(ctx, w.Path("none"), vcs.Source{URL: w.Path(up), Branch: "none"}, "", "")
	if err == nil || !strings.Contains(err.Error(), "no branch or tag none") {
		t.Errorf("Clone gave %v", err)
	}
}

func TestFormats(t *testing.T) {
	w := newWorld(t)
	for _, format := range []string{"knit", "pack-0.92", "2a"} {
		w.brz.Must(".", "init", "--format", format, format)
		w.commit(format, fileSet{"a": "1\n"})
		w.commit(format, fileSet{"a": "2\n"})
	}
	for _, c := range []struct{ source, wanted, repository string }{
		{"knit", "", "Knit"},
		{"pack-0.92", "", "pack repository format 1"},
		{"pack-0.92", "1.9", "KnitPack6"},
		{"pack-0.92", "2a", "2a"},
		{"2a", "pack-0.92", "2a"},
		{"2a", "unheard-of", "2a"},
	} {
		dir := c.source + "-as-" + c.wanted
		r := must(system.Clone(t.Context(), w.Path(dir), vcs.Source{URL: w.Path(c.source), Format: c.wanted}, "", ""))(t)
		if format := w.Read(dir + "/.bzr/repository/format"); !strings.Contains(format, c.repository) {
			t.Errorf("%s has the format %s", dir, format)
		}
		w.move(r, must(r.Resolve(t.Context(), "1"))(t))
		equal(t, dir+": a", w.Read(dir+"/a"), "1\n")
		equal(t, dir+": status", w.brz.Must(dir, "status"), "")
	}
	if _, err := w.open("knit").Position(t.Context()); err == nil || !strings.Contains(err.Error(), "brz upgrade") {
		t.Errorf("the position of a tree with no dirstate gave %v", err)
	}
}

func TestTreesSurviveARename(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	first := w.commit(up, fileSet{"a": "1\n"})
	second := w.commit(up, fileSet{"a": "2\n"})
	w.brz.Must(".", "init-shared-repository", "shared")
	w.brz.Must(".", "branch", up, "shared/master")
	for name, create := range map[string]func(dir string){
		"ours":   func(dir string) { w.clone(dir, "") },
		"tenant": func(dir string) { w.brz.Must(".", "branch", up, dir) },
		"bound":  func(dir string) { w.brz.Must(".", "checkout", up, dir) },
		"light":  func(dir string) { w.brz.Must(".", "checkout", "--lightweight", "shared/master", dir) },
		"colocated": func(dir string) {
			w.brz.Must(".", "branch", "--standalone", up, dir)
			w.brz.Must(dir, "switch", "-b", "work")
			w.brz.Must(dir, "config", "parent_location="+w.Path(up))
		},
	} {
		from, to := "shared/"+name, "far/away/"+name
		create(from)
		equal(t, name+": origin", must(w.open(from).Origin(ctx))(t), w.Path(up))
		w.Check(os.MkdirAll(w.Path("far/away"), 0o777))
		w.Check(os.Rename(w.Path(from), w.Path(to)))
		r := w.open(to)
		w.Check(r.Relocated(ctx, w.Path(from)))
		equal(t, name+": origin after the rename", must(r.Origin(ctx))(t), w.Path(up))
		w.move(r, first)
		equal(t, name+": a", w.Read(to+"/a"), "1\n")
		equal(t, name+": tree", vcs.Revision(w.brz.Head(to)), first)
	}
	w.brz.Must(".", "branch", up, "renamed-back")
	w.Check(w.open("renamed-back").Relocated(ctx, w.Path("far/away/unmended")))
	equal(t, "the origin of a tree that is back", must(w.open("renamed-back").Origin(ctx))(t), w.Path(up))

	for _, branch := range []string{up, "shared/master"} {
		equal(t, "the tip of "+branch, w.brz.Must(branch, "revision-info"), "2 "+string(second))
	}
}
