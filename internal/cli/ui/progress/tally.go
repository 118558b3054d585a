package progress

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/mattn/go-runewidth"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A tally is how far one phase of a command has come.
type tally struct {
	sync.Mutex
	queued, finished int
	// bytes counts those of the jobs that are over.
	bytes int64
	// running is in the order of starting, so that a line never jumps down.
	running []job
}

type job struct {
	path string
	vcs.Transfer
	// earlier counts the bytes of the job's transfers before this one.
	earlier int64
}

func (j job) bytes() int64 { return j.earlier + j.Bytes }

func (t *tally) add(event workspace.Event) {
	t.Lock()
	defer t.Unlock()
	at := slices.IndexFunc(t.running, func(j job) bool { return j.path == event.Path })
	switch event.Kind {
	case workspace.Queued:
		t.queued++
	case workspace.Running:
		if at < 0 {
			at, t.running = len(t.running), append(t.running, job{path: event.Path})
		}
		j := &t.running[at]
		if j.Phase = event.Transfer.Phase; event.Transfer.Bytes < j.Bytes {
			j.earlier += j.Bytes
		}
		j.Bytes = event.Transfer.Bytes
	case workspace.Finished:
		if t.finished++; at >= 0 {
			t.bytes += t.running[at].bytes()
			t.running = slices.Delete(t.running, at, at+1)
		}
	case workspace.Ended:
		t.queued, t.finished, t.bytes, t.running = 0, 0, 0, nil
	}
}

// total returns how many components are done, of how many, and that in words.
func (t *tally) total() (finished, queued int64, words string) {
	t.Lock()
	defer t.Unlock()
	count := max(t.queued, t.finished+len(t.running))
	words = fmt.Sprintf("%d of %d", t.finished, count)
	bytes := t.bytes
	for _, j := range t.running {
		bytes += j.bytes()
	}
	if bytes > 0 {
		words += ", " + size(bytes)
	}
	return int64(t.finished), int64(count), words
}

// lines describes the running jobs in at most that many lines of that width.
func (t *tally) lines(width, height int) []string {
	const phaseWidth, sizeWidth, widestPath = 14, 10, 50
	t.Lock()
	defer t.Unlock()
	shown := t.running
	if len(shown) > height {
		shown = shown[:max(height-1, 0)]
	}
	pathWidth := max(min(width-phaseWidth-sizeWidth-5, widestPath), 8)
	var lines []string
	for _, j := range shown {
		path := ui.Safe(j.path)
		// The end of a path tells more than its start.
		if excess := runewidth.StringWidth(path) - pathWidth; excess > 0 {
			path = runewidth.TruncateLeft(path, excess+3, "...")
		}
		line := fmt.Sprintf("  %s  %-*s%*s", runewidth.FillRight(path, pathWidth), phaseWidth, j.Phase, sizeWidth, size(j.bytes()))
		lines = append(lines, runewidth.Truncate(strings.TrimRight(line, " "), width-1, ""))
	}
	if hidden := len(t.running) - len(shown); hidden > 0 && height > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more", hidden))
	}
	return lines
}

func size(bytes int64) string {
	if bytes == 0 {
		return ""
	}
	return ui.Size(bytes)
}
