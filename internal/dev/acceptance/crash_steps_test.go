//go:build linux && amd64

package acceptance

import (
	"os"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A step, seen from outside, is a system call with which the binary changes a directory, makes a file
// durable or starts git. The test finds them as a debugger would, so the binary needs no hooks.
func isStep(call *syscall.PtraceRegs) bool {
	switch call.Orig_rax {
	case unix.SYS_RENAMEAT, unix.SYS_RENAMEAT2, unix.SYS_UNLINKAT, unix.SYS_RMDIR, unix.SYS_MKDIRAT, unix.SYS_SYMLINKAT,
		unix.SYS_FTRUNCATE, unix.SYS_FSYNC:
		return true
	case unix.SYS_CLONE:
		return call.Rdi&unix.CLONE_VFORK != 0
	default:
		return false
	}
}

// A mishap is a signal to send just before a step, or an error for the step to fail with.
type mishap struct {
	signal syscall.Signal
	errno  syscall.Errno
}

func (s *scene) disturbSteps(t *testing.T, count int) {
	_, steps := trace(t, s.copy(t), sceneCommand, 0, mishap{})
	t.Logf("the checkout has %d steps", steps)
	t.Run("kill", func(t *testing.T) {
		s.trials(t, count, steps, func(t *testing.T, box *testkit.Sandbox, step int) {
			trace(t, box, sceneCommand, step, mishap{signal: syscall.SIGKILL})
			s.expectRepair(t, box, step%2 == 0)
		})
	})
	t.Run("kill, and work on", func(t *testing.T) {
		s.trials(t, count, steps, func(t *testing.T, box *testkit.Sandbox, step int) {
			trace(t, box, sceneCommand, step, mishap{signal: syscall.SIGKILL})
			expectNewerWorkKept(t, box)
		})
	})
	diskFull := mishap{errno: syscall.ENOSPC}
	for name, m := range map[string]mishap{"Ctrl-C": {signal: syscall.SIGINT}, "disk full": diskFull} {
		t.Run(name, func(t *testing.T) {
			s.trials(t, count, steps, func(t *testing.T, box *testkit.Sandbox, step int) { s.expectAllOrNothing(t, box, step, m) })
		})
	}
	// The last steps enter the operation in the log, and an even sample misses them.
	t.Run("disk full at the end", func(t *testing.T) {
		const last = 5
		s.trials(t, last, last, func(t *testing.T, box *testkit.Sandbox, number int) {
			s.expectAllOrNothing(t, box, steps-last+number, diskFull)
		})
	})
}

func (s *scene) expectAllOrNothing(t *testing.T, box *testkit.Sandbox, step int, m mishap) {
	if status, _ := trace(t, box, sceneCommand, step, m); status != 0 {
		t.Log(box.Read("output"))
		expectSame(t, "a checkout that fails is rolled back", s.before, box.Fingerprint(workspaceDir))
		box.Scmproj(workspaceDir, sceneCommand...).Expect(0)
	} else if strings.Contains(box.Read("output"), "git scmproj doctor") {
		box.Scmproj(workspaceDir, "doctor", "--fix", "--offline").Expect(0)
	} else if strings.Contains(box.Read("output"), "left in place: it holds 1 part that cannot be read") {
		// What cannot be read counts as work, so the dropped component waits for the next checkout.
		box.Scmproj(workspaceDir, sceneCommand...).Expect(0)
	}
	s.expectFinished(t, box)
}

// trace runs a command with a mishap at one step, and counts the steps.
func trace(t *testing.T, box *testkit.Sandbox, command []string, at int, m mishap) (status syscall.WaitStatus, steps int) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	pid := startTraced(t, box, command)
	failing := 0
	for {
		thread, err := syscall.Wait4(-pid, &status, syscall.WALL, nil)
		if err == syscall.EINTR {
			continue
		}
		box.Check(err)
		if !status.Stopped() {
			if thread == pid {
				return status, steps
			}
			continue
		}
		var call syscall.PtraceRegs
		pass := status.StopSignal()
		// Errors are passed over below: a thread can be killed at any moment.
		if pass == syscall.SIGTRAP|0x80 && syscall.PtraceGetRegs(thread, &call) == nil {
			isEntering := call.Rax == negated(syscall.ENOSYS)
			if thread == failing {
				call.Rax, failing = negated(m.errno), 0
				_ = syscall.PtraceSetRegs(thread, &call)
			} else if isEntering && isStep(&call) {
				if steps++; steps == at && m.signal != 0 {
					_ = syscall.Kill(pid, m.signal)
				} else if steps == at {
					call.Orig_rax, failing = ^uint64(0), thread // no such call, so the kernel skips it
					_ = syscall.PtraceSetRegs(thread, &call)
				}
			}
		}
		if slices.Contains([]syscall.Signal{syscall.SIGTRAP, syscall.SIGTRAP | 0x80, syscall.SIGSTOP}, pass) {
			pass = 0
		}
		_ = syscall.PtraceSyscall(thread, int(pass))
	}
}

func negated(errno syscall.Errno) uint64 { return -uint64(errno) }

// startTraced uses one job, so that a step's number means the same in each run.
func startTraced(t *testing.T, box *testkit.Sandbox, command []string) (pid int) {
	output, err := os.Create(box.Path("output"))
	box.Check(err)
	defer output.Close()
	cmd := box.Command(workspaceDir, testkit.Binary(t), slices.Concat(command, []string{"-j1"})...)
	cmd.Stdout, cmd.Stderr = output, output
	cmd.SysProcAttr = &syscall.SysProcAttr{Ptrace: true, Setpgid: true}
	box.Check(cmd.Start())
	pid = cmd.Process.Pid
	box.Check(cmd.Process.Release())
	_, err = syscall.Wait4(pid, nil, syscall.WALL, nil)
	box.Check(err)
	box.Check(syscall.PtraceSetOptions(pid, unix.PTRACE_O_TRACESYSGOOD|unix.PTRACE_O_TRACECLONE|unix.PTRACE_O_EXITKILL))
	box.Check(syscall.PtraceSyscall(pid, 0))
	return pid
}
