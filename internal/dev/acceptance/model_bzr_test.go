package acceptance

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// TestModelWithBazaar is TestModel with Bazaar and git components side by side.
func TestModelWithBazaar(t *testing.T) {
	t.Parallel()
	playHistories(t, effort(t, "SCMPROJ_TEST_BZR_HISTORIES", 2), bzrSystem{testkit.New(t).Bazaar()}, gitSystem{})
}

type bzrSystem struct{ brz *testkit.Bazaar }

func (bzrSystem) controlDir() string { return ".bzr" }

// publish leaves the side lines in the repository but on no branch, so that they are fetched by id.
func (s bzrSystem) publish(box *testkit.Sandbox, name string, revisions []revision) []string {
	brz, dir := s.brz.In(box), box.Path(testkit.RemoteDir, name)
	goTo := func(i int) {
		brz.Must(dir, "pull", "--overwrite", "-r", "revid:"+revisions[i].id, "--no-remember", ".")
	}
	for i, r := range revisions {
		files := maps.Clone(r.files)
		files[".bzrignore"] = "*.o\n"
		if r.parent >= 0 {
			goTo(r.parent)
			for file := range revisions[r.parent].files {
				if _, stays := r.files[file]; !stays {
					brz.Must(dir, "remove", file)
				}
			}
		}
		revisions[i].id = brz.Commit(dir, "Change", files)
	}
	goTo(mainLine - 1)
	box.Check(os.CopyFS(dir+"-mirror", os.DirFS(dir)))
	return []string{"file://" + dir, dir + "-mirror"}
}

func (s bzrSystem) actions() []userAction {
	run := func(h *history, dir string, args ...string) {
		h.tell("#   brz %s: status %d", strings.Join(args, " "), s.brz.In(h.box).Run(dir, args...).Code)
	}
	add := func(h *history, dir string) string {
		name := pick(h, plainFiles)
		if h.writeWork(dir, name) {
			run(h, dir, "add", "--no-recurse", name)
		}
		return name
	}
	commit := func(h *history, dir string) { run(h, dir, "commit", "--message", "My work", add(h, dir)) }
	return []userAction{
		{"commit", commit},
		{"commit", commit},
		{"add", func(h *history, dir string) { add(h, dir) }},
		{"commit, then step back", func(h *history, dir string) {
			commit(h, dir)
			if s.brz.In(h.box).Must(dir, "status", "--versioned") == "" {
				h.tell("# %s", wander)
				run(h, dir, "update", "-r", "-2")
			}
		}},
		{"shelve", func(h *history, dir string) {
			if h.writeWork(dir, "one") {
				run(h, dir, "shelve", "--all", "one")
			}
		}},
	}
}

func (s bzrSystem) head(box *testkit.Sandbox, dir string) string { return s.brz.In(box).Head(dir) }

func (s bzrSystem) state(box *testkit.Sandbox, dir string) string {
	return s.brz.In(box).Survey(dir).State
}

// find does not count a revision that has no name.
func (s bzrSystem) find(box *testkit.Sandbox, dir string, texts []string) map[string]keeping {
	read := func(pattern string) (all string) {
		names, _ := filepath.Glob(box.Path(dir, ".bzr", pattern))
		for _, name := range names {
			text, _ := os.ReadFile(name)
			all += string(text)
		}
		return all
	}
	history, shelves := s.brz.In(box).Survey(dir).Committed, read("checkout/shelf/*")
	saved := read("scmproj-saved/*/files/*") + read("scmproj-saved/*/files/*/*")
	found := map[string]keeping{}
	for _, text := range texts {
		switch {
		case slices.Contains(history, text), strings.Contains(shelves, text):
			found[text] = committed
		case strings.Contains(saved, text):
			found[text] = setAside
		}
	}
	return found
}
