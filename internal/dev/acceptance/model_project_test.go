package acceptance

import (
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A library is an upstream that a project can list.
type library struct {
	name      string
	system    system
	urls      []string
	revisions []revision
}

// A revision is a whole tree of a library.
type revision struct {
	id string
	// parent is an index into the library's revisions, or -1. One that is not just before it starts a side line.
	parent int
	files  testkit.Files
	// lists makes it a subproject.
	lists []entry
}

// An entry is a component of a project.
type entry struct {
	name, path, url string
	library         *library
	pin             revision
}

// The few names make the user's files, the libraries' files and the components' paths collide.
var (
	plainFiles     = []string{"one", "two", "three", "dir/one", "dir", "in", "notes"}
	ignoredFiles   = []string{"built.o", "dir/built.o"}
	componentNames = []string{"a", "b", "c", "d"}
	componentPaths = []string{"a", "b", "c", "libs/a", "libs/b", "libs", "a/lib", "a/in", "a/lib/deep", "libs/a/lib"}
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

// mainLine is how many revisions lie on a library's main branch.
const mainLine = 5

func publishLibraries(box *testkit.Sandbox, systems []system) []*library {
	var libraries []*library
	for i, name := range []string{"engine", "net", "manual", "suite"} {
		l := &library{name: name, system: systems[i%len(systems)], revisions: libraryRevisions(name)}
		if name == "suite" {
			makeSubproject(l.revisions, libraries[0])
		}
		l.urls = l.system.publish(box, name, l.revisions)
		libraries = append(libraries, l)
	}
	return libraries
}

func libraryRevisions(name string) []revision {
	var revisions []revision
	for i, change := range libraryChanges {
		files := testkit.Files{}
		if change.parent >= 0 {
			files = maps.Clone(revisions[change.parent].files)
		}
		for _, file := range change.removed {
			delete(files, file)
		}
		for _, file := range change.write {
			files[file] = fmt.Sprintf("%s %d %s\n", name, i, file)
		}
		revisions = append(revisions, revision{parent: change.parent, files: files})
	}
	return revisions
}

// makeSubproject lets all revisions but the first list inner, at changing pins and paths.
func makeSubproject(revisions []revision, inner *library) {
	for i := 1; i < len(revisions); i++ {
		r := &revisions[i]
		r.lists = []entry{{name: "part", path: []string{"part", "parts/part"}[i/3%2], url: inner.urls[0], library: inner, pin: inner.revisions[i-1]}}
		maps.Copy(r.files, projectFiles(r.lists))
	}
}

func projectFiles(entries []entry) testkit.Files {
	var components []testkit.Component
	for _, e := range entries {
		components = append(components, testkit.Component{Name: e.name, Path: e.path, URL: e.url, Pin: e.pin.id})
	}
	return testkit.ProjectFiles(components...)
}

var projectChanges = []func(*history){
	(*history).movePin, (*history).movePin, (*history).movePin, (*history).movePin,
	(*history).changePath, (*history).changePath, (*history).swapPaths, (*history).changeURL,
	(*history).addComponent, (*history).addComponent, (*history).dropComponent, (*history).replaceLibrary,
}

func (h *history) addComponent() {
	name := pick(h, componentNames)
	for len(h.project) < len(componentNames) && slices.ContainsFunc(h.project, func(e entry) bool { return e.name == name }) {
		name = pick(h, componentNames)
	}
	if len(h.project) < len(componentNames) {
		// A name mostly stands for the same library, so that a dropped component can return.
		l := h.libraries[slices.Index(componentNames, name)]
		h.project = append(h.project, entry{name: name, path: h.freePath(), url: l.urls[0], library: l, pin: pick(h, l.revisions)})
	}
}

func (h *history) freePath() string {
	for {
		if free := pick(h, componentPaths); !slices.ContainsFunc(h.project, func(e entry) bool { return e.path == free }) {
			return free
		}
	}
}

// someEntry returns a spare entry if the project is empty.
func (h *history) someEntry() *entry {
	if len(h.project) == 0 {
		return &entry{name: componentNames[0], library: h.libraries[0]}
	}
	return &h.project[h.random.IntN(len(h.project))]
}

func (h *history) movePin() {
	e := h.someEntry()
	e.pin = pick(h, e.library.revisions)
}

func (h *history) changePath() { h.someEntry().path = h.freePath() }

func (h *history) swapPaths() {
	first, second := h.someEntry(), h.someEntry()
	first.path, second.path = second.path, first.path
}

func (h *history) changeURL() {
	e := h.someEntry()
	e.url = pick(h, e.library.urls)
}

func (h *history) replaceLibrary() {
	e := h.someEntry()
	e.library = pick(h, h.libraries)
	e.url, e.pin = e.library.urls[0], pick(h, e.library.revisions)
}

func (h *history) dropComponent() { h.drop(h.someEntry().name) }

func (h *history) drop(name string) {
	h.project = slices.DeleteFunc(h.project, func(e entry) bool { return e.name == name })
}

// writeProject makes the root's files say what the model does.
func (h *history) writeProject() {
	changed := false
	for name, text := range projectFiles(h.project) {
		if name = path.Join(workspaceDir, name); !h.box.Exists(name) || h.box.Read(name) != text {
			h.box.Write(name, text)
			changed = true
		}
	}
	if changed {
		var listed []string
		for _, e := range h.project {
			number := slices.IndexFunc(e.library.revisions, func(r revision) bool { return r.id == e.pin.id })
			listed = append(listed, fmt.Sprintf("%s=%s@%d at %s", e.name, path.Base(e.url), number, e.path))
		}
		h.tell("# the project is now %q", listed)
	}
}
