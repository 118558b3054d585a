package acceptance

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

const workspaceDir = "workspace"

// effort returns the number in an environment variable, or quick without it.
func effort(t *testing.T, variable string, quick int) int {
	t.Helper()
	text := os.Getenv(variable)
	if text == "" {
		return quick
	}
	count, err := strconv.Atoi(text)
	if err != nil {
		t.Fatalf("%s: %v", variable, err)
	}
	return count
}

// evidenceBox is a sandbox that outlives a failed test, so that a seed's failure can be looked into.
func evidenceBox(t *testing.T) *testkit.Sandbox {
	t.Helper()
	dir, err := os.MkdirTemp("", "scmproj-evidence")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the files are kept in %s", dir)
		} else if err := os.RemoveAll(dir); err != nil {
			t.Error(err)
		}
	})
	return testkit.NewIn(t, dir, t.Cleanup)
}

type componentStatus struct {
	Name, Path, Head, Branch, State string
	Dirty                           bool
	Unpublished                     int
}

// statusOf returns what status --json says, by path.
func statusOf(box *testkit.Sandbox, dir string) map[string]componentStatus {
	var report struct{ Components []componentStatus }
	box.Scmproj(dir, "status", "--json").Expect(0).Decode(&report)
	byPath := map[string]componentStatus{}
	for _, component := range report.Components {
		byPath[component.Path] = component
	}
	return byPath
}

type loggedOperation struct {
	ID      int
	Command string
	Undone  bool
}

// historyOf returns what history --json says, newest first.
func historyOf(box *testkit.Sandbox) []loggedOperation {
	var report struct{ Operations []loggedOperation }
	box.Scmproj(workspaceDir, "history", "--json").Expect(0).Decode(&report)
	return report.Operations
}

func expectSame(t *testing.T, claim string, want, got testkit.Fingerprint) {
	t.Helper()
	if diff := want.Diff(got); diff != "" {
		t.Fatalf("%s, but:\n%s", claim, diff)
	}
}

// modificationTimes covers every file below dir, those of git and of the tool included.
func modificationTimes(box *testkit.Sandbox, dir string) testkit.Fingerprint {
	times := testkit.Fingerprint{}
	box.Check(filepath.Walk(box.Path(dir), func(path string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			times[path] = info.ModTime().String()
		}
		return err
	}))
	return times
}
