//go:build linux && amd64

package acceptance

import (
	"maps"
	"os"
	"path"
	"strings"
	"syscall"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// TestCrashInAdoption kills the checkout that takes components over from repo, and its undo.
func TestCrashInAdoption(t *testing.T) {
	t.Parallel()
	box, count := evidenceBox(t), effort(t, "SCMPROJ_TEST_CRASHES", 3)
	layouts := []testkit.RepoLayout{testkit.Link, testkit.Links, testkit.Worktree}
	var components []testkit.Component
	for _, layout := range layouts {
		components = append(components, testkit.Component{Name: string(layout), Pin: box.Upstream(string(layout)).Rev("main")})
	}
	box.Git(".", "clone", box.Project("shop", components...).Dir, workspaceDir)
	for _, layout := range layouts {
		box.RepoSync(layout, workspaceDir, box.Upstream(string(layout)), "libs/"+string(layout))
		tree := path.Join(workspaceDir, "libs", string(layout))
		box.Write(path.Join(tree, "README"), workPrefix+"stashed")
		box.Git(tree, "stash")
	}
	frozen := func() *scene {
		return &scene{dir: (&scene{dir: box.Path(workspaceDir)}).copy(t).Path(workspaceDir)}
	}
	lent, want := frozen(), treesWithoutMarkers(box)
	box.Scmproj(workspaceDir, "checkout").Expect(0)
	adopted := treesWithoutMarkers(box)

	for command, s := range map[string]*scene{"checkout": lent, "undo": frozen()} {
		t.Run(command, func(t *testing.T) {
			_, steps := trace(t, s.copy(t), []string{command}, 0, mishap{})
			t.Logf("it has %d steps", steps)
			s.trials(t, count, steps, func(t *testing.T, box *testkit.Sandbox, step int) {
				trace(t, box, []string{command}, step, mishap{signal: syscall.SIGKILL})
				if step%2 == 0 {
					repair(box, "undo")
					expectSame(t, "undo hands the trees back", want, treesWithoutMarkers(box))
					box.Must(workspaceDir, "test", "-L", "libs/link/.git", "-a", "-L", "libs/links/.git/refs", "-a", "-f", "libs/worktree/.git")
				}
				repair(box, "checkout").Expect(0)
				box.Check(os.RemoveAll(box.Path(workspaceDir, ".repo")))
				expectSame(t, "each tree has its own history", adopted, treesWithoutMarkers(box))
				box.Scmproj(workspaceDir, "run", "git fsck").Expect(0)
			})
		})
	}
}

func treesWithoutMarkers(box *testkit.Sandbox) testkit.Fingerprint {
	trees := box.Fingerprint(path.Join(workspaceDir, "libs"))
	maps.DeleteFunc(trees, func(name, _ string) bool { return strings.Contains(name, "/.bzrmeta/") })
	return trees
}
