package proc

import (
	"os"
	"strconv"
	"strings"
	"sync"
)

var bootID = sync.OnceValue(func() string {
	id, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return strings.TrimSpace(string(id))
})

// birth tells a running process from any other that has had its id. It is "" for one that has ended.
func birth(id int) string {
	stat, _ := os.ReadFile("/proc/" + strconv.Itoa(id) + "/stat")
	// The fields after the name, which may hold anything.
	const state, startTime = 0, 19
	fields := strings.Fields(string(stat[strings.LastIndex(string(stat), ")")+1:]))
	if len(fields) <= startTime || fields[state] == "Z" {
		return ""
	}
	return bootID() + "+" + fields[startTime]
}
