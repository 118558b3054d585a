//go:build unix

package proc

import (
	"os/exec"
	"syscall"
)

// start makes cancellation send SIGTERM, on which git removes its lock files. Call release once the process has ended.
func start(cmd *exec.Cmd, foreground bool) (release func(), err error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: !foreground}
	endWithParent(cmd.SysProcAttr)
	cmd.Cancel = func() error {
		if foreground {
			return cmd.Process.Signal(syscall.SIGTERM)
		}
		return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM)
	}
	return func() {}, cmd.Start()
}

// askToEnd reaches the children too, if the process leads a group. One that is stopped has to go on to hear it.
func askToEnd(id int) {
	if group, err := syscall.Getpgid(id); err == nil && group == id {
		id = -id
	}
	_, _ = syscall.Kill(id, syscall.SIGTERM), syscall.Kill(id, syscall.SIGCONT)
}

// exitStatus follows the shell in giving 128 plus the signal for a process that one ended.
func exitStatus(exit *exec.ExitError) int {
	if status, ok := exit.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return 128 + int(status.Signal())
	}
	return exit.ExitCode()
}
