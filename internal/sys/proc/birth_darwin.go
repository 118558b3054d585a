package proc

import (
	"strconv"

	"golang.org/x/sys/unix"
)

// birth tells a running process from any other that has had its id. It is "" for one that has ended.
func birth(id int) string {
	const zombie = 5
	info, err := unix.SysctlKinfoProc("kern.proc.pid", id)
	if err != nil || int(info.Proc.P_pid) != id || info.Proc.P_stat == zombie {
		return ""
	}
	return strconv.FormatInt(info.Proc.P_starttime.Nano(), 10)
}
