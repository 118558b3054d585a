//go:build !unix

package forges

import "syscall"

func (giteaAccount) attributes() *syscall.SysProcAttr { return nil }
