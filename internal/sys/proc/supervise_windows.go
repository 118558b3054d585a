package proc

import (
	"os/exec"
	"syscall"
)

// createNoWindow starts a process without our console, so that it cannot prompt.
const createNoWindow = 0x08000000

func supervise(cmd *exec.Cmd, foreground bool) {
	if !foreground {
		cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: createNoWindow}
	}
}

func exitStatus(exit *exec.ExitError) int { return exit.ExitCode() }
