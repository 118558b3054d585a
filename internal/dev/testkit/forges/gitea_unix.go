//go:build unix

package forges

import (
	"syscall"
)

func (a giteaAccount) attributes() *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{}
	if a.isNobody {
		attributes.Credential = &syscall.Credential{Uid: uint32(a.uid), Gid: uint32(a.gid)}
	}
	giteaEndWithParent(attributes)
	return attributes
}
