//go:build unix

package progress

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/scmproj/git-scmproj/internal/workspace"
)

func TestTheLiveDisplayFitsAndLeavesNothingBehind(t *testing.T) {
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip("there are no terminals here:", err)
	}
	defer screen.Close()
	if err := pty.Setsize(terminal, &pty.Winsize{Rows: 10, Cols: 80}); err != nil {
		t.Fatal(err)
	}
	d := Live(terminal)
	for i := range 300 {
		d.Hear(workspace.Event{Kind: workspace.Queued})
		if i < 16 {
			d.Hear(receiving(fmt.Sprint(strings.Repeat("deep/", i), i), 5000))
		}
	}
	var shown strings.Builder
	for lines := bufio.NewScanner(io.TeeReader(screen, &shown)); strings.Count(shown.String(), "and 9 more") < 2 && lines.Scan(); {
		continue
	}
	go func() {
		d.Hear(workspace.Event{Kind: workspace.Ended})
		terminal.Close()
	}()
	_, _ = io.Copy(&shown, screen)

	left := strings.Count(shown.String(), "\n")
	up := regexp.MustCompile(`\x1b\[(\d+)A\x1b\[J`)
	for _, match := range up.FindAllStringSubmatch(shown.String(), -1) {
		erased, _ := strconv.Atoi(match[1])
		left -= erased
	}
	if left != 0 || !strings.Contains(shown.String(), "0 of 300, 78.1 KiB") {
		t.Errorf("%d lines are left of:\n%q", left, &shown)
	}
	for line := range strings.SplitSeq(up.ReplaceAllString(shown.String(), ""), "\r\n") {
		if len(line) > 80 {
			t.Errorf("too long: %q", line)
		}
	}
}
