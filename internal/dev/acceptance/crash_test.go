//go:build linux

package acceptance

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// TestCrash disturbs one checkout in many ways. SCMPROJ_TEST_CRASHES says how often for each.
func TestCrash(t *testing.T) {
	t.Parallel()
	s, count := newScene(t), effort(t, "SCMPROJ_TEST_CRASHES", 2)
	t.Run("step", func(t *testing.T) { s.disturbSteps(t, count) })
	t.Run("moment", func(t *testing.T) { s.killAtMoments(t, count) })
	t.Run("inside git", s.killInsideGit)
	t.Run("two at once", s.checkOutTwiceAtOnce)
}

func (s *scene) killAtMoments(t *testing.T, count int) {
	calm := s.copy(t)
	started := time.Now()
	calm.Scmproj(workspaceDir, sceneCommand...).Expect(0)
	duration := time.Since(started)

	s.trials(t, count, count, func(t *testing.T, box *testkit.Sandbox, number int) {
		random := rand.New(rand.NewPCG(uint64(number), 0))
		cmd := box.Command(workspaceDir, testkit.Binary(t), sceneCommand...)
		wait := box.Start(cmd)
		time.Sleep(time.Duration(random.Int64N(int64(duration))))
		if number%2 == 0 {
			killWithChildren(cmd.Process.Pid)
		} else {
			_ = cmd.Process.Kill()
		}
		wait()
		s.expectRepair(t, box, number%3 == 0)
	})
}

// killWithChildren is a power cut: git gets no chance to clean up. A stopped process reaps no child,
// so each id is still that of a process which the test started.
func killWithChildren(pid int) {
	_ = syscall.Kill(pid, syscall.SIGSTOP)
	for {
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		if _, state, _ := strings.Cut(string(stat), ") "); err != nil || !strings.ContainsAny(state[:1], "RS") {
			break
		}
		time.Sleep(100 * time.Microsecond)
	}
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			if id, err := strconv.Atoi(child); err == nil {
				killWithChildren(id)
			}
		}
	}
	_ = syscall.Kill(pid, syscall.SIGKILL)
}

// killInsideGit cuts the power while git is halfway through a tree, or holds the lock of a ref.
func (s *scene) killInsideGit(t *testing.T) {
	// The trap tells the test that the moment has come, and waits to be killed. It springs once.
	const trap = `if rm "$HOME/armed" 2>/dev/null; then : >"$HOME/sprung"; sleep 600; fi`
	traps := map[string]func(box *testkit.Sandbox, dir string){
		"filter": func(box *testkit.Sandbox, dir string) { box.Git(dir, "config", "filter.slow.smudge", trap+"; cat") },
		"reference-transaction": func(box *testkit.Sandbox, dir string) {
			box.Write(path.Join(dir, ".git/hooks/reference-transaction"), "#!/bin/sh\nif grep -q refs/heads/main; then "+trap+"; fi\n")
		},
	}
	for name, set := range traps {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			box := s.copy(t)
			set(box, path.Join(workspaceDir, "libs/forced"))
			box.Write(path.Join(box.Home, "armed"), "")
			cmd := box.Command(workspaceDir, testkit.Binary(t), sceneCommand...)
			wait := box.Start(cmd)
			sprung := testkit.Eventually(func() bool { return box.Exists(path.Join(box.Home, "sprung")) })
			killWithChildren(cmd.Process.Pid)
			if result := wait(); !sprung {
				t.Fatalf("git never ran the %s:\n%s", name, result)
			}
			s.expectRepair(t, box, name == "filter")
		})
	}
}

func (s *scene) checkOutTwiceAtOnce(t *testing.T) {
	t.Parallel()
	box := s.copy(t)
	var waits []func() testkit.Result
	for _, dir := range []string{".", "libs/idle", "."} {
		waits = append(waits, box.Start(box.Command(path.Join(workspaceDir, dir), testkit.Binary(t), sceneCommand...)))
	}
	for _, wait := range waits {
		if result := wait(); result.Code != 0 {
			result.Expect(1).Says("another git scmproj command")
		}
	}
	s.expectFinished(t, box)
	box.Scmproj(workspaceDir, "undo").Expect(0)
	expectSame(t, "only one of them took a step", s.before, box.Fingerprint(workspaceDir))
}
