package git

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A cachedFixture reaches its upstream over HTTP, with a password, through a cache.
type cachedFixture struct {
	*fixture
	server *loopback.HTTPServer
	from   vcs.Source
}

func newCachedFixture(t *testing.T) *cachedFixture {
	f := &cachedFixture{fixture: newFixture(t)}
	f.server = f.ServeHTTP(loopback.HTTPOptions{User: "me", Password: "hunter2"})
	f.from.URL = strings.Replace(f.server.URL, "://", "://me:hunter2@", 1) + "/engine.git"
	f.next(false)
	return f
}

func (f *cachedFixture) next(offline bool) {
	f.restart(Options{CacheDir: f.Path("cache"), Offline: offline})
	f.server.TakeRequests()
}

func (f *cachedFixture) cachedFiles() []string {
	var found []string
	f.Check(filepath.WalkDir(f.Path("cache"), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			found = append(found, path)
		}
		return err
	}))
	return found
}

func (f *cachedFixture) isSound(dir string) {
	f.t.Helper()
	f.Git(dir, "fsck", "--full", "--no-dangling")
	f.isClean(dir)
}

func TestAWarmCloneIsLikeAColdOneAndAsksNobody(t *testing.T) {
	f := newCachedFixture(t)
	pin := f.publishOn(testkit.Commit{Files: fileSet{"a": "1"}, Tags: []string{"v1"}})
	f.publish(fileSet{"a": "2"})
	f.publishOn(testkit.Commit{Branch: "side", From: "main", Files: fileSet{"b": "1"}})
	f.up.Git("tag", "-a", "-m", "Two", "v2", "main")
	same(t, len(f.processes(func() { f.cloneInto("cold", f.from, string(pin)) })), 3)
	f.next(false)
	f.cloneInto("first", f.from, string(pin))
	same(t, len(f.processes(func() { f.cloneInto("warm", f.from, string(pin)) })), 1)
	same(t, f.server.TakeRequests(), nil)
	for _, question := range [][]string{{"for-each-ref"}, {"config", "--local", "--list"}, {"status", "-sb"}, {"describe", "origin/HEAD"}} {
		same(t, f.Git("warm", question...), f.Git("cold", question...))
	}
	for _, file := range f.cachedFiles() {
		same(t, strings.Contains(file+f.Read(file), "hunter2"), false)
	}
	f.remove("cache")
	f.isSound("warm")
}

func TestOneDownloadServesParallelClones(t *testing.T) {
	f := newCachedFixture(t)
	f.publish(fileSet{"a": "1"})
	f.cloneInto("alone", f.from, "")
	alone := len(f.server.TakeRequests())
	f.remove("cache")
	f.next(false)
	var group sync.WaitGroup
	for i := range 4 {
		group.Go(func() { must(f.system.Clone(f.ctx, f.Path("tree"+strconv.Itoa(i)), f.from, "", "")) })
	}
	group.Wait()
	same(t, len(f.server.TakeRequests()), alone)
}

func TestACloneOfATipCatchesUpWithTheRemote(t *testing.T) {
	f := newCachedFixture(t)
	f.publishOn(testkit.Commit{Files: fileSet{"a": "1"}, Tags: []string{"gone"}})
	f.cloneInto("old", f.from, "")
	tip := f.publishOn(testkit.Commit{Branch: "next", From: "main", Files: fileSet{"a": "2"}})
	f.up.Git("symbolic-ref", "HEAD", "refs/heads/next")
	f.up.Git("tag", "-d", "gone")
	for _, dir := range []string{"online", "offline"} {
		f.next(dir == "offline")
		f.isAt(f.cloneInto(dir, f.from, ""), tip, "next")
		same(t, f.Git(dir, "tag"), "")
		f.isSound(dir)
	}
	f.next(false)
	asked := f.processes(func() { f.cloneInto("again", f.from, "") })
	same(t, slices.ContainsFunc(asked, func(argv []string) bool { return slices.Contains(argv, "ls-remote") }), false)
}

func TestAFetchFillsTheCacheWithNothingOfTheUsers(t *testing.T) {
	f := newCachedFixture(t)
	first := f.publish(fileSet{"a": "1"})
	f.cloneInto("tree", f.from, "")
	f.cloneInto("other", f.from, "")
	mine := f.commit(fileSet{"secret": "mine"})
	f.Git("tree", "update-ref", "refs/remotes/origin/forged", string(mine))
	f.Git("tree", "gc", "-q")
	pin := f.publish(fileSet{"a": "2"})
	f.next(false)
	must(f.open("tree").Fetch(f.ctx, f.from, string(pin)))

	f.next(true)
	other := f.open("other")
	same(t, must(other.Fetch(f.ctx, f.from, string(pin))), pin)
	f.move(other, pin)
	f.isAt(other, pin, "main")
	fresh := f.cloneInto("fresh", f.from, string(pin))
	f.isAt(fresh, pin, "main")
	f.isSound("fresh")
	same(t, must(fresh.has(f.ctx, mine)), false)

	shallow := f.from
	shallow.Depth, shallow.Filter = 1, "blob:none"
	same(t, must(f.cloneInto("shallow", shallow, string(first)).Origin(f.ctx)), f.from.URL)
	same(t, f.Git("shallow", "rev-list", "--count", "origin/main"), "1")
	f.isSound("shallow")
	same(t, f.server.TakeRequests(), nil)

	failed, _ := errors.AsType[*vcs.NetworkError](second(other.Fetch(f.ctx, f.from, string(mine))))
	same(t, failed.Failure, vcs.Offline)
}

func TestADamagedCacheIsPassedOverAndMended(t *testing.T) {
	f := newCachedFixture(t)
	pin := f.publish(fileSet{"a": "1"})
	f.cloneInto("first", f.from, string(pin))
	for i, damage := range []func(text string) string{
		func(string) string { return "" },
		func(text string) string { return text[:len(text)-25] + "?" + text[len(text)-24:] },
	} {
		for j := range f.cachedFiles() {
			file, dir := f.cachedFiles()[j], "tree"+strconv.Itoa(10*i+j)
			text := f.Read(file)
			f.remove(file)
			f.Write(file, damage(text))
			f.next(false)
			f.cloneInto(dir, f.from, string(pin))
			f.isSound(dir)
			f.next(true)
			f.cloneInto(dir+"-offline", f.from, string(pin))
		}
	}
	f.remove("cache")
	f.Write("cache", "a file, so nothing can be stored")
	f.next(false)
	f.cloneInto("uncached", f.from, string(pin))
	f.isSound("uncached")
}

func TestAWarmCloneGetsTheUsersTemplateAndHash(t *testing.T) {
	f := newCachedFixture(t)
	f.Git(".", "init", "-q", "--object-format=sha256", "remote/wide")
	pin := f.Commit("remote/wide", "One", fileSet{"a": "1"})
	f.Write("template/hooks/post-checkout", "#!/bin/sh\necho >.git/ran\n")
	f.Config("init.templateDir", f.Path("template"))
	for _, dir := range []string{"cold", "warm"} {
		f.next(false)
		r := f.cloneInto(dir, vcs.Source{URL: "file://" + f.Path("remote/wide")}, pin)
		same(t, f.Exists(dir+"/.git/ran"), false)
		f.Check(r.Arrived(f.ctx))
		same(t, f.Exists(dir+"/.git/ran"), true)
		f.isSound(dir)
		f.remove("remote/wide")
	}
}

func TestMirrorAndTrim(t *testing.T) {
	f := newCachedFixture(t)
	pin := f.publish(fileSet{"a": "1"})
	f.up.Git("tag", "-a", "-m", "One", "v1", "main")
	same(t, second(f.system.CachedMirror(f.ctx, f.from.URL)), ErrNotCached)
	f.Check(must(f.system.Mirror(f.ctx, f.from.URL)).Close())
	f.next(false)
	mirror := must(f.system.CachedMirror(f.ctx, f.from.URL))
	same(t, mirror.Tags(), map[string]vcs.Revision{"v1": pin})
	same(t, mirror.Branches()[mirror.DefaultBranch()], pin)
	same(t, string(must(mirror.ReadFile(f.ctx, pin, "a"))), "1")
	same(t, f.server.TakeRequests(), nil)
	later := f.publishOn(testkit.Commit{Branch: "later", From: "main", Files: fileSet{"a": "2"}})
	same(t, must(mirror.Resolve(f.ctx, string(later))), later)
	f.Check(mirror.Close())

	same(t, must(f.system.TrimCache(f.ctx, 1<<50, false)).Entries, 0)
	same(t, must(f.system.TrimCache(f.ctx, 0, true)).Entries, 1)
	same(t, must(f.system.TrimCache(f.ctx, 0, false)).Bytes > 0, true)
	same(t, f.cachedFiles(), nil)
}

func TestManyPacksAreMadeIntoOne(t *testing.T) {
	f := newCachedFixture(t)
	pin := f.publish(fileSet{"a": "1"})
	f.cloneInto("tree", f.from, "")
	c := f.system.nowhere().takeSlot(f.ctx, f.from.URL)
	for i := range maxCachedFiles / 2 {
		for _, file := range c.entry.Files {
			name := "pack-" + strings.Repeat("0", 38) + strconv.Itoa(10+i) + filepath.Ext(file.Name)
			f.Check(os.Link(filepath.Join(c.entry.ObjectDir, "pack", file.Name), f.Path(name)))
		}
	}
	c.store(f.ctx, must(c.entry.With(f.Dir)))
	c.Unlock()
	same(t, len(f.cachedFiles()), 3)
	f.next(true)
	f.cloneInto("offline", f.from, string(pin))
	f.isSound("offline")
}
