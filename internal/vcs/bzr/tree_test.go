package bzr

import (
	"fmt"
	"os"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

func TestTreeAtRestNeedsNoProcess(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	first := w.commit(up, fileSet{"dir/a": "1\n", "link": testkit.Symlink("dir"), "run": "#!/bin/sh\n"})
	w.brz.Must(up, "tag", "1.0-rc")
	w.commit(up, fileSet{"dir/a": "2\n"})
	r := w.clone("tree", "1")
	w.Write("tree/"+meta.LocalPath, "[member]\n")
	w.Git(".", "init", "--quiet", "tree/libs/nested")
	w.brz.Must("tree", "config", "scmproj.jobs=3")

	defer noProcess(t)()
	equal(t, "position", must(r.Position(ctx))(t), vcs.Position{Revision: first})
	for _, spec := range []string{string(first), "revid:" + string(first), "1.0-rc", "tag:1.0-rc", "1"} {
		equal(t, spec, must(r.Resolve(ctx, spec))(t), first)
	}
	equal(t, "origin", must(r.Origin(ctx))(t), w.Path(up))
	equal(t, "setting", must(r.Setting(ctx, "scmproj.jobs"))(t), "3")
	equal(t, "unpublished", must(r.Unpublished(ctx, first))(t), 0)
	equal(t, "underway", r.Underway(ctx), "")
	equal(t, "conflict", must(r.Conflict(ctx, meta.SnapshotPath))(t), nil)
	for path, want := range map[string]bool{"dir/a": true, "link": true, "dir": false, meta.LocalPath: false} {
		equal(t, "tracks "+path, must(r.Tracks(ctx, path))(t), want)
	}
	sameList(t, "locks", r.Locks())
	w.Check(r.Exclude(ctx, ".", []string{meta.LocalPath, "libs/nested/"}))
	sameList(t, "changes", must(r.Changes(ctx))(t))
	w.Check(r.Relocated(ctx, w.Path("elsewhere")))
}

func TestChanges(t *testing.T) {
	w := newWorld(t)
	w.commit(up, fileSet{".bzrignore": "*.o\n", "dir/a": "1\n", "link": testkit.Symlink("dir")})
	staged := func(path string) vcs.Change { return vcs.Change{Path: path, Staged: true} }
	untracked := func(path string) vcs.Change { return vcs.Change{Path: path, Untracked: true} }
	for name, c := range map[string]struct {
		work func(dir string)
		want []vcs.Change
	}{
		"same size and time": {func(dir string) {
			info := must(os.Stat(w.Path(dir, "dir/a")))(t)
			w.Write(dir+"/dir/a", "2\n")
			w.Check(os.Chtimes(w.Path(dir, "dir/a"), info.ModTime(), info.ModTime()))
		}, []vcs.Change{staged("dir/a")}},
		"mode":                    {func(dir string) { w.Check(os.Chmod(w.Path(dir, "dir/a"), 0o755)) }, []vcs.Change{staged("dir/a")}},
		"missing":                 {func(dir string) { w.Write(dir+"/link", testkit.Deleted) }, []vcs.Change{staged("link")}},
		"rename":                  {func(dir string) { w.brz.Must(dir, "mv", "dir/a", "b") }, []vcs.Change{staged("b"), staged("dir/a")}},
		"kept":                    {func(dir string) { w.brz.Must(dir, "remove", "--keep", "link") }, []vcs.Change{{Path: "link", Staged: true, Untracked: true}}},
		"new":                     {func(dir string) { w.Write(dir+"/dir/b", "x"); w.Write(dir+"/new/c", "x") }, []vcs.Change{untracked("dir/b"), untracked("new/")}},
		"nested":                  {func(dir string) { w.Git(".", "init", "--quiet", dir+"/libs/other") }, []vcs.Change{untracked("libs/")}},
		"ignored":                 {func(dir string) { w.Write(dir+"/build/a.o", "x") }, nil},
		"marker added by brz add": {func(dir string) { w.brz.Must(dir, "add") }, nil},
	} {
		r := w.clone(name, "")
		w.Write(name+"/"+meta.LocalPath, "[member]\n")
		w.Check(r.Exclude(t.Context(), ".", []string{meta.LocalPath, "libs/ours/"}))
		c.work(name)
		sameList(t, name, must(r.Changes(t.Context()))(t), c.want...)
	}
}

func TestWorkCountsShelvesAndTaggedCommits(t *testing.T) {
	w := newWorld(t)
	w.commit(up, fileSet{"a": "1\n"})
	r := w.clone("tree", "")
	w.commit("tree", fileSet{"b": "1\n"})
	w.brz.Must("tree", "tag", "mine")
	w.brz.Must("tree", "pull", "--overwrite")
	w.Write("tree/a", "shelved\n")
	w.brz.Must("tree", "shelve", "--all")
	w.Write("tree/new", "x")
	equal(t, "work", must(r.Work(t.Context()))(t).Counts(), vcs.Work{Changes: 1, Unpublished: 1, Stashes: 1})

	w.Write("tree/"+meta.LocalPath, "x")
	w.Write("tree/build/deep/a.o", "x")
	w.Check(r.Exclude(t.Context(), ".", []string{meta.LocalPath}))
	sameList(t, "ignored", must(system.at(r.Dir()).Ignored(t.Context()))(t), meta.LocalPath, "build/deep/a.o")
}

func TestConflictsAreReadAndSettled(t *testing.T) {
	const path = "dir/file"
	for name, c := range map[string]struct{ base, this, other string }{
		"both changed":  {"base\n", "this\n", "other\n"},
		"this deleted":  {"base\n", testkit.Deleted, "other\n"},
		"other deleted": {"base\n", "this\n", testkit.Deleted},
		"both added":    {testkit.Deleted, "this\n", "other\n"},
	} {
		t.Run(name, func(t *testing.T) {
			w, ctx := newWorld(t), t.Context()
			w.commit(up, fileSet{"dir/kept": "x", path: c.base})
			r := w.clone("tree", "")
			w.commit(up, fileSet{path: c.other})
			w.commit("tree", fileSet{path: c.this})
			w.brz.Run("tree", "merge").Expect(1)
			equal(t, "underway", r.Underway(ctx), "merge")

			sides := must(r.Conflict(ctx, path))(t)
			text := func(side []byte) string {
				if side == nil {
					return testkit.Deleted
				}
				return string(side)
			}
			sameList(t, "sides", []string{text(sides.Base), text(sides.This), text(sides.Other)}, c.base, c.this, c.other)

			w.Write("tree/"+path, "settled\n")
			w.Check(r.Stage(ctx, path))
			w.brz.Must("tree", "commit", "--strict", "--message", "merge")
			equal(t, "files", w.brz.Must("tree", "ls", "dir"), "dir/file\ndir/kept")
			equal(t, "committed", w.brz.Must("tree", "cat", "-r-1", path), "settled")
		})
	}
}

func TestOnlyLivingHoldersLock(t *testing.T) {
	w := newWorld(t)
	first := w.commit(up, fileSet{"a": "1\n"})
	w.commit(up, fileSet{"a": "2\n"})
	r := w.clone("tree", "")
	host := must(os.Hostname())(t)
	if host == "localhost" {
		t.Skip("Breezy takes over no lock on a host named localhost")
	}
	hold := func(pid int) {
		user := w.Getenv("BRZ_EMAIL")
		w.Write("tree/.bzr/branch/lock/held/info", fmt.Sprintf("hostname: %s\nnonce: x\npid: %d\nstart_time: 1\nuser: %s\n", host, pid, user))
	}
	hold(os.Getpid())
	sameList(t, "locks", r.Locks(), w.Path("tree/.bzr/branch/lock/held"))

	ended := w.Command(".", "true")
	w.Check(ended.Run())
	hold(ended.Process.Pid)
	sameList(t, "locks", r.Locks())
	w.move(r, first)
}

func TestInitAndFirstCommit(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	w.Write("tree/"+meta.ConfigPath, "[project]\n")
	r := must(system.Init(ctx, w.Path("tree")))(t)
	equal(t, "position", must(r.Position(ctx))(t), vcs.Position{})
	w.Check(vcs.CommitterOf(r).Stage(ctx, meta.ConfigPath))
	equal(t, "tracks", must(r.Tracks(ctx, meta.ConfigPath))(t), true)
	equal(t, "position", vcs.Position{Revision: w.commit("tree", nil)}, must(r.Position(ctx))(t))
}

func TestIgnoreLocal(t *testing.T) {
	const line = "./" + meta.LocalPath
	for before, want := range map[string]string{
		"":                    line + "\n",
		"*.o":                 "*.o\n" + line + "\n",
		"*.o\r\n":             "*.o\r\n" + line + "\r\n",
		meta.LocalPath + "\n": meta.LocalPath + "\n",
	} {
		equal(t, before, IgnoreLocal(before), want)
	}
}
