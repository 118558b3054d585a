package engine

import (
	"errors"
	"os"
	"regexp"
	"testing"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// FuzzJournal reads an operation of the log, which is a journal that has ended. It is refused by its file and line, or
// else stays inside the workspace, and history and the dry runs of undo and redo can use it.
func FuzzJournal(f *testing.F) {
	for _, stages := range []string{
		`[{"kind":"shelve","step":{"path":"a","shelf":"transit/a"}}]` + "\n" + `[{"kind":"unshelve","step":{"path":"a/b","shelf":"transit/a"}}]` + "\n[]",
		`[{"kind":"write","step":{"path":"a/f","old":null,"new":{"data":"eAo="},"in":{"path":"a"}}}]` + "\n" +
			`[{"kind":"move","step":{"path":"a","move":{"from":{"revision":"12"},"to":{"revision":"34","branch":"b"}}}}]`,
		`[{"kind":"inventory","step":{"old":{"a":{}},"new":{"a":{"owner":"a"}}}},{"kind":"remember","step":{"path":"a","new":{"url":"u"}}}]`,
		`[{"kind":"rebranch","step":{"path":"."}}]` + "\n" + `[{"kind":"commit","step":{"path":".","title":"t","recording":{"to":{"revision":"12"}}}}]`,
		`[{"kind":"gitlinks","step":{"path":".","new":{"a":"12"}}},{"kind":"repoint","step":{"path":"a"}},{"kind":"push","step":{"path":"a"}}]`,
		`[{"kind":"note","step":{"path":".","name":"scmproj-a"}},{"kind":"state-note","step":{"name":"a.json"}}]`,
		`[{"kind":"ref","step":{"path":"a"}},{"kind":"edit","step":{"path":"a"}},{"kind":"worktree","step":{"dir":"b","slot":"removed-worktrees/b"}}]`,
		`[{"kind":"write","step":{"path":"../a"}}]`,
		`[{"kind":"later"}]`,
	} {
		f.Add([]byte(`{"command":"checkout","started":"2026-01-02T03:04:05Z"}` + "\n" + stages + "\n"))
	}
	top, dir := f.TempDir(), state.Dir(f.TempDir())
	w := NewWriter(&workspace.Workspace{
		Env: workspace.Env{Jobs: 1, Warn: func(string) {}, StepKinds: append(gitstep.Kinds(), worktrees.NewStep)},
		Dir: top, Top: top, Cwd: top, RootPlace: ".", RepoPath: ".", State: dir,
	}, Options{})
	namesLine := regexp.MustCompile(`000001(:\d+: | is empty)`)
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := errors.Join(os.MkdirAll(dir.Path("operations"), 0o700), os.WriteFile(dir.Path("operations/000001"), data, 0o600)); err != nil {
			t.Fatal(err)
		}
		records, err := w.Site().History()
		if err != nil {
			if !namesLine.MatchString(err.Error()) {
				t.Errorf("the error names no line: %v", err)
			}
			return
		}
		for _, step := range records[0].Steps() {
			if !state.IsPlace(step.Subject()) {
				t.Errorf("a step changes %q, which is outside the workspace", step.Subject())
			}
		}
		if w.summary(records[0]) == "" {
			t.Error("it has no summary")
		}
		for _, direction := range []journal.Direction{journal.Backward, journal.Forward} {
			// The workspace is empty, so either may be refused.
			_, _ = w.replayAll(t.Context(), replayRequest{records: records, direction: direction}, true)
		}
	})
}
