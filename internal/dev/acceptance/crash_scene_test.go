//go:build linux

package acceptance

import (
	"fmt"
	"maps"
	"path"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A scene is a workspace of 20 components, full of work, whose project has changed in every way.
// Each trial takes a copy.
type scene struct {
	dir string
	// before and after are the workspace without, and with, a checkout that nothing disturbed.
	before, after testkit.Fingerprint
}

// sceneCommand has --force because one of the user's files is in the way.
var sceneCommand = []string{"checkout", "--force"}

func newScene(t *testing.T) *scene {
	box := evidenceBox(t)
	old, changed := sceneProjects(box)
	shop := box.Project("shop", old...)
	box.Scmproj(".", "clone", shop.Dir, workspaceDir).Expect(0)
	workInScene(box)
	box.Project("shop", changed...)
	box.Git(workspaceDir, "pull", "--quiet")

	s := &scene{dir: box.Path(workspaceDir), before: box.Fingerprint(workspaceDir)}
	calm := s.copy(t)
	calm.Scmproj(workspaceDir, sceneCommand...).Expect(0)
	for _, c := range changed {
		if head := calm.Head(path.Join(workspaceDir, c.Path)); head != c.Pin {
			t.Fatalf("%s is at %s, want %s", c.Path, head, c.Pin)
		}
	}
	s.after = calm.Fingerprint(workspaceDir)
	return s
}

func sceneProjects(box *testkit.Sandbox) (old, changed []testkit.Component) {
	names := []string{
		"plain", "fetched", "edited", "staged", "stashed", "branched", "detached", "forced", "idle", "moved",
		"left", "right", "outer", "inner", "rehomed", "parked", "abandoned", "added", "copied", "suite",
	}
	part := box.Upstream("part")
	for _, name := range names {
		first := testkit.Files{".gitignore": "*.o\n", ".gitattributes": "*.dat filter=slow\n", "name": name, "mine": "", "gone/file": "1"}
		second := testkit.Files{"gone/file": testkit.Deleted, "new/file": "2"}
		for _, file := range []string{"a.c", "m.dat", "z.c"} {
			first[file], second[file] = "1\n", "2\n"
		}
		if name == "suite" {
			maps.Copy(first, testkit.ProjectFiles(testkit.Component{Name: "part", Pin: part.Rev("main")}))
			maps.Copy(second, testkit.ProjectFiles(testkit.Component{Name: "part", Path: "part", Pin: part.Commit(testkit.Files{"new": "2"})}))
		}
		commits := []testkit.Commit{{Files: first}, {Files: second}}
		pins := box.EmptyUpstream(name).Import(commits...)
		was := testkit.Component{Name: name, Path: "libs/" + name, Pin: pins[0]}
		is := testkit.Component{Name: name, Path: "libs/" + name, Pin: pins[1]}
		switch name {
		case "idle":
			is.Pin = was.Pin
		case "moved":
			is.Path = "elsewhere/moved"
		case "left":
			is.Path = "libs/right"
		case "right":
			is.Path = "libs/left"
		case "outer":
			is.Path = "program"
		case "inner":
			was.Path, is.Path = "libs/outer/inner", "libs/outer/inner"
		case "rehomed", "fetched":
			home := box.EmptyUpstream(name + "-new")
			is.URL, is.Pin = "../"+home.Name+".git", home.Import(append(commits, testkit.Commit{Files: testkit.Files{"z.c": "3\n"}})...)[2]
		case "copied":
			was.Settings = []string{"copy = a.c -> a.c", "link = gone -> shown"}
			is.Settings = []string{"copy = a.c -> a.c", "link = new -> shown"}
		}
		if name != "added" {
			old = append(old, was)
		}
		if name != "parked" && name != "abandoned" {
			changed = append(changed, is)
		}
	}
	return old, changed
}

func workInScene(box *testkit.Sandbox) {
	in := func(name string) string { return path.Join(workspaceDir, "libs", name) }
	for _, file := range []string{
		"edited/mine", "staged/mine", "stashed/a.c", "forced/a.c", "forced/new/file", "moved/notes", "left/mine",
		"outer/inner/notes", "parked/built.o", "abandoned/notes", "suite/libs/part/notes",
	} {
		box.Write(in(file), workPrefix+file)
	}
	box.Git(in("staged"), "add", "mine")
	box.Git(in("stashed"), "stash")
	box.Git(in("branched"), "checkout", "-b", "topic")
	box.Commit(in("branched"), "My work", testkit.Files{"a.c": workPrefix + "on a branch"})
	box.Git(in("detached"), "checkout", "--detach")
	box.Commit(in("detached"), "My work", testkit.Files{"a.c": workPrefix + "detached"})
}

func (s *scene) copy(t *testing.T) *testkit.Sandbox {
	box := evidenceBox(t)
	box.Must(".", "cp", "-a", s.dir, workspaceDir)
	return box
}

// expectFinished holds the workspace to the undisturbed one, and looks for the work that is out of sight.
func (s *scene) expectFinished(t *testing.T, box *testkit.Sandbox) {
	t.Helper()
	expectSame(t, "the checkout is finished", s.after, box.Fingerprint(workspaceDir))
	box.Must(workspaceDir, "grep", "-rq", workPrefix+"parked/built.o", ".git/scmproj")
	saved := box.Git(path.Join(workspaceDir, "libs/forced"), "log", "--all", "--patch", "-m")
	for _, file := range []string{"forced/a.c", "forced/new/file"} {
		if !strings.Contains(saved, workPrefix+file) {
			t.Fatalf("no ref keeps %s", file)
		}
	}
	if changes := box.Git(workspaceDir, "status", "--porcelain"); changes != "" {
		t.Fatalf("git status in the root says:\n%s", changes)
	}
}

// repair runs one command. If that names a lock file of git's, it follows the advice and runs it again.
func repair(box *testkit.Sandbox, args ...string) testkit.Result {
	result := box.Scmproj(workspaceDir, args...)
	if result.Code != 0 && strings.Contains(result.Stderr, ".lock") {
		result.Says("doctor --fix")
		box.Scmproj(workspaceDir, "doctor", "--fix", "--offline")
		result = box.Scmproj(workspaceDir, args...)
	}
	return result
}

// expectRepair is what must hold after a kill: status tells, undo goes back, and checkout goes on.
func (s *scene) expectRepair(t *testing.T, box *testkit.Sandbox, undoFirst bool) {
	t.Helper()
	now := box.Fingerprint(workspaceDir)
	isHalfway := s.before.Diff(now) != "" && s.after.Diff(now) != ""
	if isHalfway {
		box.Scmproj(workspaceDir, "status").Says("interrupted")
	}
	if isHalfway && undoFirst {
		repair(box, "undo").Expect(0)
		expectSame(t, "undo takes the killed checkout back", s.before, box.Fingerprint(workspaceDir))
	}
	repair(box, sceneCommand...).Expect(0)
	s.expectFinished(t, box)
}

// expectNewerWorkKept plays a user who has not noticed the kill, and edits each tree that is there.
func expectNewerWorkKept(t *testing.T, box *testkit.Sandbox) {
	t.Helper()
	h := newHistory(t, box, gitSystem{})
	for i, tree := range h.trees() {
		h.writeWork(tree.dir, []string{"later", "z.c", "new/file"}[i%3])
	}
	before := h.findWork()
	repair(box, "checkout")
	h.checkWork(before, h.findWork(), permission{})
}

// trials runs count parallel subtests, each on a copy, with numbers spread evenly from 1 to last.
func (s *scene) trials(t *testing.T, count, last int, trial func(t *testing.T, box *testkit.Sandbox, number int)) {
	count = min(count, last)
	for i := range count {
		number := 1 + (2*i+1)*last/(2*count)
		t.Run(fmt.Sprint(number), func(t *testing.T) {
			t.Parallel()
			trial(t, s.copy(t), number)
		})
	}
}
