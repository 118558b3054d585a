//go:build unix && !linux

package proc

import "syscall"

// endWithParent does nothing here: only Linux can signal a child when its parent dies. See Roster.
func endWithParent(*syscall.SysProcAttr) {}
