//go:build unix

package proc

import (
	"os/exec"
	"syscall"
)

// supervise makes cancellation send SIGTERM, on which git removes its lock files.
func supervise(cmd *exec.Cmd, foreground bool) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: !foreground}
	endWithParent(cmd.SysProcAttr)
	cmd.Cancel = func() error {
		if foreground {
			return cmd.Process.Signal(syscall.SIGTERM)
		}
		return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM)
	}
}

// exitStatus follows the shell in giving 128 plus the signal for a process that one ended.
func exitStatus(exit *exec.ExitError) int {
	if status, ok := exit.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return 128 + int(status.Signal())
	}
	return exit.ExitCode()
}
