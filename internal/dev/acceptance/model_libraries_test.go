package acceptance

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A library is an upstream that a project can list.
type library struct {
	name   string
	system system
	// urls start from the project's own, so that every history can have its own server.
	urls      []string
	revisions []revision
}

// A revision is a whole tree of a library.
type revision struct {
	id string
	// parent is an index into the library's revisions, or -1. One that is not just before it starts a side line.
	parent int
	files  testkit.Files
}

// The few names make the user's files, the libraries' files and the components' paths collide.
var (
	plainFiles     = []string{"one", "two", "three", "dir/one", "dir", "in", "notes"}
	ignoredFiles   = []string{"built.o", "dir/built.o"}
	componentNames = []string{"a", "b", "c", "d"}
	componentPaths = []string{"a", "b", "c", "libs/a", "libs/b", "libs", "a/lib", "a/in", "a/lib/deep", "libs/a/lib", "a/out/lib"}
)

const (
	// longFile is in every repository, and has room for edits that merge.
	longFile = "long"
	// stampFile differs in each revision, and no user edits it.
	stampFile    = "stamp"
	mirrorSuffix = "-mirror"
	// mainLine is how many revisions lie on a library's main branch.
	mainLine = 5
)

// libraryChanges lead from each revision's parent to it.
var libraryChanges = []struct {
	parent         int
	write, removed []string
}{
	{-1, []string{"one", "two", "three", "dir/one"}, nil},
	{0, []string{"one"}, nil},
	{1, []string{"two", "built.o"}, nil},
	{2, []string{"notes"}, []string{"three"}},
	{3, []string{"one"}, []string{"built.o"}},
	{1, []string{"dir"}, []string{"dir/one"}},
	{5, []string{"in/one"}, nil},
	{4, []string{"two"}, nil},
}

// publishLibraries returns one library for each of componentNames, and then util, which has versions
// and is a submodule of net.
func publishLibraries(box *testkit.Sandbox, systems []system) []*library {
	publish := func(name string, s system, more func(i int) testkit.Files) *library {
		l := &library{name: name, system: s, revisions: libraryRevisions(name)}
		for i, r := range l.revisions[1:] {
			maps.Copy(r.files, more(i+1))
		}
		l.urls = s.publish(box, name, l.revisions)
		return l
	}
	plain := func(int) testkit.Files { return nil }
	util := publish("util", gitSystem{}, plain)
	engine := publish("engine", systems[0], func(i int) testkit.Files {
		if i%2 == 1 {
			return nil
		}
		return testkit.Files{"out": testkit.Symlink("../../" + privateDir)}
	})
	net := publish("net", gitSystem{}, func(i int) testkit.Files {
		return testkit.Files{
			".gitmodules": "[submodule \"vendored\"]\npath = vendored\nurl = " + util.urls[0] + "\n",
			"vendored":    testkit.Gitlink(util.revisions[i/2].id),
		}
	})
	suite := publish("suite", gitSystem{}, func(i int) testkit.Files {
		return projectFiles([]entry{engine.entry("part", []string{"part", "parts/part"}[i/3%2], engine.revisions[i-1])})
	})
	return []*library{engine, net, publish("manual", systems[0], plain), suite, util}
}

func libraryRevisions(name string) []revision {
	var revisions []revision
	for i, change := range libraryChanges {
		files := testkit.Files{longFile: longText()}
		if change.parent >= 0 {
			files = maps.Clone(revisions[change.parent].files)
		}
		for _, file := range change.removed {
			delete(files, file)
		}
		for _, file := range append(change.write, stampFile) {
			files[file] = fmt.Sprintf("%s %d %s\n", name, i, file)
		}
		revisions = append(revisions, revision{parent: change.parent, files: files})
	}
	return revisions
}

func longText() string {
	var text strings.Builder
	for i := range 24 {
		fmt.Fprintln(&text, "line", i)
	}
	return text.String()
}

func (l *library) entry(name, path string, pin revision) entry {
	return entry{name: name, path: path, url: l.urls[0], pin: pin.id}
}

func (h *history) libraryOf(e entry) *library {
	name := strings.TrimSuffix(strings.TrimSuffix(path.Base(e.url), ".git"), mirrorSuffix)
	i := slices.IndexFunc(h.libraries, func(l *library) bool { return l.name == name })
	if i < 0 {
		h.t.Fatalf("%s has the URL %q, which nobody gave it", e.name, e.url)
	}
	return h.libraries[i]
}

// numberOf is -1 for a revision that the library did not start with.
func (l *library) numberOf(id string) int {
	return slices.IndexFunc(l.revisions, func(r revision) bool { return r.id == id })
}
