package progress

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

func receiving(path string, bytes int64) workspace.Event {
	return workspace.Event{Kind: workspace.Running, Path: path, Transfer: vcs.Transfer{Phase: "receiving", Bytes: bytes}}
}

func TestLinesFitTheScreen(t *testing.T) {
	var count tally
	for i := range 300 {
		count.add(workspace.Event{Kind: workspace.Queued, Path: fmt.Sprint(i)})
	}
	for _, event := range []workspace.Event{
		receiving("done", 1<<20), receiving(strings.Repeat("很长/", 20)+"end\x1b", 3<<19), {Kind: workspace.Finished, Path: "done"},
		receiving("libs/net", 0), receiving("third", 0), receiving("fourth", 0),
	} {
		count.add(event)
	}
	want := []string{
		`  .../很长/很长/很长/很长/end\x1b  receiving        1.5 MiB`,
		"  libs/net                         receiving",
		"  and 2 more",
	}
	if got := count.lines(60, 3); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	if _, _, words := count.total(); words != "1 of 300, 2.5 MiB" {
		t.Errorf("the total is %q", words)
	}
}

func TestOnlyLongWorkShowsAndNeverWhileSuspended(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		lines := make(chan string, 100)
		d := Plain(func(line string) { lines <- line }, time.Minute)
		expect := func(wait time.Duration, count int) {
			t.Helper()
			time.Sleep(wait)
			if synctest.Wait(); len(lines) != count {
				t.Fatalf("%d lines were shown, not %d", len(lines), count)
			}
		}
		d.Hear(receiving("quick", 0))
		d.Hear(workspace.Event{Kind: workspace.Ended})
		expect(time.Hour, 0)
		d.Hear(receiving("slow", 2048))
		expect(150*time.Second, 2)
		resume := d.Suspend()
		expect(time.Hour, 2)
		resume()
		d.Close()
		expect(time.Hour, 3)
		if line := <-lines; !strings.HasSuffix(line, "0 of 1, 2.0 KiB") {
			t.Errorf("the line is %q", line)
		}
	})
}
