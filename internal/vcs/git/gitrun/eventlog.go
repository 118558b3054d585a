package gitrun

import (
	"bufio"
	"encoding/json"
	"os"
)

// An eventLog is a temporary file in which git tells of its children. A hook shares git's standard error, and
// can print anything there, so only this tells whether it was the hook that failed.
type eventLog string

// newEventLog returns "" if there is no room for one.
func newEventLog() eventLog {
	file, err := os.CreateTemp("", "git-scmproj-")
	if err != nil {
		return ""
	}
	_ = file.Close()
	return eventLog(file.Name())
}

func (l eventLog) environment() []string {
	if l == "" {
		return nil
	}
	return []string{"GIT_TRACE2_EVENT=" + string(l)}
}

func (l eventLog) remove() {
	if l != "" {
		_ = os.Remove(string(l))
	}
}

// hookFailed reports whether a hook of the first git in the log ended with a failure.
func (l eventLog) hookFailed() (failed bool) {
	file, err := os.Open(string(l))
	if err != nil {
		return false
	}
	defer file.Close()
	var first string
	hooks := map[int]bool{}
	for lines := bufio.NewReader(file); ; {
		line, err := lines.ReadBytes('\n')
		if err != nil {
			return failed
		}
		var e struct {
			Event, SID string
			Child      int    `json:"child_id"`
			Class      string `json:"child_class"`
			Code       int
		}
		if json.Unmarshal(line, &e) != nil {
			continue
		}
		if first == "" {
			first = e.SID
		}
		switch {
		case e.SID != first:
		case e.Event == "child_start":
			hooks[e.Child] = e.Class == "hook"
		case e.Event == "child_exit" && hooks[e.Child]:
			failed = failed || e.Code != 0
		}
	}
}
