//go:build unix && !linux

package forges

import "syscall"

func giteaEndWithParent(*syscall.SysProcAttr) {}
