package gitrun

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
)

// keptMessages bounds what a talkative server can make us hold.
const keptMessages = 1 << 20

// phases gives our word for each of git's progress meters.
var phases = [...]struct{ title, phase string }{
	{"Enumerating objects", "counting"}, {"Counting objects", "counting"}, {"Finding sources", "counting"},
	{"Compressing objects", "compressing"}, {"Receiving objects", "receiving"}, {"Unpacking objects", "receiving"},
	{"Writing objects", "sending"}, {"Resolving deltas", "resolving"}, {"Checking connectivity", "checking"},
	{"Checking objects", "checking"}, {"Updating files", "writing"}, {"Filtering content", "filtering"},
}

// A transferWatch reads git's standard error. It reports the progress lines and keeps the others.
type transferWatch struct {
	report func(vcs.Transfer)
	// alive hears of each sign of life, with the length of any pause that git announces.
	alive func(pause time.Duration)
	// isShared drops what ssh says about the shared connection, and heardOfSharing tells that it did.
	isShared, heardOfSharing bool
	// wasRefusedSession is set if the server had no room on that connection.
	wasRefusedSession bool

	partial []byte
	kept    strings.Builder
	bytes   int64
}

func (w *transferWatch) Write(data []byte) (int, error) {
	if w.alive != nil {
		w.alive(0)
	}
	w.partial = append(w.partial, data...)
	for {
		end := bytes.IndexAny(w.partial, "\r\n")
		if end < 0 {
			break
		}
		w.take(string(w.partial[:end]))
		w.partial = w.partial[end+1:]
	}
	w.partial = w.partial[:min(len(w.partial), keptMessages)]
	return len(data), nil
}

// messages returns all that was not progress.
func (w *transferWatch) messages() string {
	w.take(string(w.partial))
	w.partial = nil
	return strings.TrimSpace(w.kept.String())
}

func (w *transferWatch) take(line string) {
	text := strings.TrimPrefix(line, "remote: ")
	title, meter, _ := strings.Cut(text, ": ")
	for _, known := range phases {
		if title != known.title {
			continue
		}
		w.bytes = max(w.bytes, meterBytes(meter))
		if w.report != nil {
			w.report(vcs.Transfer{Phase: known.phase, Bytes: w.bytes})
		}
		return
	}
	if w.isShared && openssh.IsAboutSharing(line) {
		w.heardOfSharing = true
		w.wasRefusedSession = w.wasRefusedSession || openssh.IsSessionRefusal(line)
		return
	}
	var seconds uint32
	if _, err := fmt.Sscanf(line, "warning: rate limited, waiting %d seconds", &seconds); err == nil && w.alive != nil {
		w.alive(time.Duration(seconds) * time.Second)
	}
	isTally := strings.HasPrefix(text, "Total ") || strings.HasPrefix(text, "Delta compression using")
	if line != "" && !isTally && !isTrace(line) && w.kept.Len() < keptMessages {
		w.kept.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

// meterBytes reads the size in a meter such as "45% (9/20), 1.50 MiB | 2.00 MiB/s".
func meterBytes(meter string) int64 {
	_, amount, _ := strings.Cut(meter, ", ")
	words := strings.Fields(amount)
	if len(words) < 2 {
		return 0
	}
	number, _ := strconv.ParseFloat(words[0], 64)
	for power, unit := range [...]string{"bytes", "KiB", "MiB", "GiB"} {
		if words[1] == unit {
			return int64(number * float64(int64(1)<<(10*power)))
		}
	}
	return 0
}
