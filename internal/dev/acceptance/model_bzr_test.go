package acceptance

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// TestModelWithBazaar is TestModel with Bazaar and git components side by side.
func TestModelWithBazaar(t *testing.T) {
	t.Parallel()
	playHistories(t, effort(t, "SCMPROJ_TEST_BZR_HISTORIES", 2), metaFiles, bzrSystem{testkit.New(t).Bazaar(), &sync.Map{}}, gitSystem{})
}

type bzrSystem struct {
	brz     *testkit.Bazaar
	answers *sync.Map
}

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
	box.Check(os.CopyFS(dir+mirrorSuffix, os.DirFS(dir)))
	return []string{"../" + name, "../" + name + mirrorSuffix}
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
				h.wandered = true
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
func (s bzrSystem) find(h *history, dir string) finding {
	read := func(pattern string) (all string) {
		names, _ := filepath.Glob(h.box.Path(dir, ".bzr", pattern))
		for _, name := range names {
			text, _ := os.ReadFile(name)
			all += string(text)
		}
		return all
	}
	found := finding{}
	found.note(committed, slices.Concat(s.committedIn(h, dir), piecesIn(read("checkout/shelf/*")))...)
	found.note(setAside, piecesIn(read("scmproj-saved/*/files/*")+read("scmproj-saved/*/files/*/*"))...)
	return found
}

// served asks Breezy, which is slow, only about a branch that has moved.
func (s bzrSystem) served(h *history, dir string) []piece {
	key := h.box.Digest([]string{dir}, []string{".bzr/branch", ".bzr/checkout/dirstate"})
	known, isKnown := s.answers.Load(key)
	if !isKnown {
		known = s.committedIn(h, dir)
		s.answers.Store(key, known)
	}
	pieces, _ := known.([]piece)
	return pieces
}

func (s bzrSystem) committedIn(h *history, dir string) []piece {
	return piecesIn(strings.Join(s.brz.In(h.box).Survey(dir).Committed, ""))
}
