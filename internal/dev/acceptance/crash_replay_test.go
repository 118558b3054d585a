//go:build linux && amd64

package acceptance

import (
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// TestCrashInReplay kills the undo and the redo of each of a day's operations. SCMPROJ_TEST_CRASHES says
// at how many steps of each.
func TestCrashInReplay(t *testing.T) {
	t.Parallel()
	d, count := newDay(t), effort(t, "SCMPROJ_TEST_CRASHES", 1)
	for _, deed := range slices.Backward(d.deeds) {
		t.Run("undo "+deed.command[0], killing(t, d.box, "undo", deed.after, deed.before, count))
		d.box.Scmproj(workspaceDir, "undo").Expect(0)
		t.Run("redo "+deed.command[0], killing(t, d.box, "redo", deed.before, deed.after, count))
	}
}

// killing returns a test that kills command in copies of the workspace as it is now, and runs it again.
func killing(t *testing.T, box *testkit.Sandbox, command string, start, end testkit.Fingerprint, count int) func(*testing.T) {
	frozen := &scene{dir: box.Path(workspaceDir)}
	frozen.dir = frozen.copy(t).Path(workspaceDir)
	return func(t *testing.T) {
		t.Parallel()
		_, steps := trace(t, frozen.copy(t), []string{command}, 0, mishap{})
		t.Logf("it has %d steps", steps)
		frozen.trials(t, count, steps, func(t *testing.T, box *testkit.Sandbox, step int) {
			logged := historyOf(box)
			trace(t, box, []string{command}, step, mishap{signal: syscall.SIGKILL})
			switch isInterrupted := strings.Contains(box.Scmproj(workspaceDir, "status").Stderr, "interrupted"); {
			case isInterrupted:
				repair(box, command).Expect(0)
			case slices.Equal(logged, historyOf(box)):
				expectSame(t, "a kill that status does not tell of changed nothing", start, whole(box))
				repair(box, command).Expect(0)
			}
			expectSame(t, "the "+command+" is finished", end, whole(box))
			if differing := countDiffering(logged, historyOf(box)); differing != 1 {
				t.Errorf("%d operations changed their standing", differing)
			}
		})
	}
}

func countDiffering(before, after []loggedOperation) int {
	return len(slices.DeleteFunc(after, func(operation loggedOperation) bool { return slices.Contains(before, operation) }))
}
