package acceptance

import (
	"cmp"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// An entry is a component of a project.
type entry struct {
	name, path, url, pin string
	// settings are its other lines.
	settings []string
}

var sectionPattern = regexp.MustCompile(`^\[(?:component|subscription|submodule) "(.*)"\]`)

// parseProject reads as much of the meta files as the model and our commands write.
func parseProject(config, snapshot string) (entries []entry) {
	e := &entry{}
	for line := range strings.Lines(config) {
		line = strings.TrimSpace(line)
		key, value, isSetting := strings.Cut(line, " = ")
		switch section := sectionPattern.FindStringSubmatch(line); {
		case section != nil:
			entries = append(entries, entry{name: section[1], path: section[1]})
			e = &entries[len(entries)-1]
		case strings.HasPrefix(line, "["):
			e = &entry{}
		case key == "path", key == "RELPATH":
			e.path = value
		case key == "url", key == "BRANCH_URL":
			e.url = value
		case isSetting && key != "VCS":
			e.settings = append(e.settings, line)
		}
	}
	for line := range strings.Lines(snapshot) {
		name, pin, _ := strings.Cut(strings.TrimSpace(line), " = ")
		if i := indexOf(entries, name); i >= 0 {
			entries[i].pin = pin
		}
	}
	return entries
}

func indexOf(entries []entry, name string) int {
	return slices.IndexFunc(entries, func(e entry) bool { return e.name == name })
}

func (e entry) has(key string) bool {
	return slices.ContainsFunc(e.settings, func(line string) bool { return strings.HasPrefix(line, key+" = ") })
}

func projectFiles(entries []entry) testkit.Files {
	var components []testkit.Component
	for _, e := range entries {
		components = append(components, testkit.Component{Name: e.name, Path: e.path, URL: e.url, Pin: e.pin, Settings: e.settings})
	}
	return testkit.ProjectFiles(components...)
}

// pinFiles are what a commit upstream changes to pin the entries.
func (h *history) pinFiles(entries []entry) testkit.Files {
	if h.form == metaFiles {
		return testkit.Files{testkit.SnapshotFile: projectFiles(entries)[testkit.SnapshotFile]}
	}
	files := testkit.Files{}
	for _, e := range entries {
		files[e.path] = testkit.Gitlink(e.pin)
	}
	return files
}

// textOf is empty for a missing file.
func (h *history) textOf(elem ...string) string {
	text, _ := os.ReadFile(h.box.Path(elem...))
	return string(text)
}

func (h *history) projectIn(dir string) []entry {
	if h.form == submodules {
		return h.submodulesIn(dir)
	}
	return parseProject(h.textOf(dir, testkit.ConfigFile), h.textOf(dir, testkit.SnapshotFile))
}

func (h *history) project() []entry { return h.projectIn(workspaceDir) }

// someEntry makes one up if the project is empty.
func (h *history) someEntry() entry {
	if entries := h.project(); len(entries) > 0 {
		return pick(h, entries)
	}
	return h.libraries[0].entry("a", "a", h.libraries[0].revisions[0])
}

func (h *history) dirOf(e entry) string { return h.box.Path(workspaceDir, e.path) }

// startProject publishes a root whose components are apart, and on their main lines.
func (h *history) startProject() {
	if h.form == submodules {
		h.startSuperproject()
		return
	}
	var entries []entry
	for _, i := range h.random.Perm(len(componentNames))[:2+h.random.IntN(2)] {
		l, name := h.libraries[i], componentNames[i]
		entries = append(entries, l.entry(name, pick(h, []string{"", "libs/"})+name, pick(h, l.revisions[:mainLine])))
		if !h.chance(3) {
			entries[len(entries)-1].pin = l.revisions[mainLine-1].id
		}
	}
	files := projectFiles(entries)
	files[longFile] = longText()
	h.server.EmptyUpstream(rootName).Commit(files)
	h.tellProject(entries)
}

// A projectChange is an edit of the meta files by hand. It gets all entries, and one of them to change.
type projectChange func(h *history, entries []entry, e *entry) []entry

var projectChanges = []projectChange{
	movePin, movePin, movePin, movePin, changePath, changePath, swapPaths, changeURL,
	addComponent, addComponent, dropComponent, replaceLibrary, showFile,
}

func (h *history) changeProject(changes ...projectChange) {
	entries := h.project()
	for _, change := range changes {
		if len(entries) == 0 {
			entries = addComponent(h, nil, nil)
		}
		entries = change(h, entries, &entries[h.random.IntN(len(entries))])
	}
	for name, text := range projectFiles(entries) {
		h.box.Write(path.Join(workspaceDir, name), text)
	}
	h.tellProject(entries)
}

func (h *history) reshapeProject() {
	if h.form == submodules {
		h.reshapeSuperproject()
		return
	}
	var changes []projectChange
	for range 1 + h.random.IntN(3) {
		changes = append(changes, pick(h, projectChanges))
	}
	h.changeProject(changes...)
}

func (h *history) tellProject(entries []entry) {
	var listed []string
	for _, e := range entries {
		listed = append(listed, fmt.Sprintf("%s=%s@%.7s at %s%s", e.name, path.Base(e.url), e.pin, e.path, strings.Join(append([]string{""}, e.settings...), "; ")))
	}
	h.tell("# the project is now %q", listed)
}

// newEntry is false if every name is taken.
func (h *history) newEntry(entries []entry) (entry, bool) {
	for _, i := range h.random.Perm(len(componentNames)) {
		// A name mostly stands for the same library, so that a dropped component can return.
		if l := h.libraries[i]; indexOf(entries, componentNames[i]) < 0 {
			return l.entry(componentNames[i], h.freePath(entries), pick(h, l.revisions)), true
		}
	}
	return entry{}, false
}

func (h *history) freePath(entries []entry) string {
	free := slices.DeleteFunc(slices.Clone(componentPaths), func(path string) bool {
		return slices.ContainsFunc(entries, func(e entry) bool { return e.path == path })
	})
	return cmp.Or(pick(h, append(free, "")), h.newName("place"))
}

func addComponent(h *history, entries []entry, _ *entry) []entry {
	if e, isNew := h.newEntry(entries); isNew {
		return append(entries, e)
	}
	return entries
}

func movePin(h *history, entries []entry, e *entry) []entry {
	e.pin = pick(h, h.libraryOf(*e).revisions).id
	return entries
}

func changePath(h *history, entries []entry, e *entry) []entry {
	e.path = h.freePath(entries)
	return entries
}

func swapPaths(h *history, entries []entry, e *entry) []entry {
	other := &entries[h.random.IntN(len(entries))]
	e.path, other.path = other.path, e.path
	return entries
}

func changeURL(h *history, entries []entry, e *entry) []entry {
	e.url = pick(h, h.libraryOf(*e).urls)
	return entries
}

func replaceLibrary(h *history, entries []entry, e *entry) []entry {
	l := pick(h, h.libraries)
	*e = l.entry(e.name, e.path, pick(h, l.revisions))
	return entries
}

func dropComponent(_ *history, entries []entry, e *entry) []entry {
	i := indexOf(entries, e.name)
	return slices.Delete(entries, i, i+1)
}

// showFile has one component copy or link a file, perhaps to where a library has a link that leads out.
func showFile(h *history, entries []entry, e *entry) []entry {
	for i := range entries {
		entries[i].settings = slices.DeleteFunc(entries[i].settings, func(line string) bool { return strings.Contains(line, " -> ") })
	}
	e.settings = append(e.settings, fmt.Sprintf(pick(h, []string{"copy = %s -> copied", "copy = %s -> a/out/copied", "link = %s -> linked"}), stampFile))
	return entries
}
