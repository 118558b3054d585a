package proc

import "syscall"

// endWithParent keeps a child from writing on after we were killed and our lock is gone.
func endWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGTERM }
