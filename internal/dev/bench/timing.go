package main

import (
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// time runs command lines, which have no quotes, in dir, and returns how long they took together.
func (b *bench) time(dir string, lines ...string) time.Duration {
	var total time.Duration
	for _, line := range lines {
		took, result := b.timeLine(dir, line)
		result.Expect(0)
		total += took
	}
	return total
}

func (b *bench) timeLine(dir, line string) (time.Duration, testkit.Result) {
	words := strings.Fields(line)
	cmd := b.box.Command(dir, words[0], words[1:]...)
	start := time.Now()
	result := b.box.Start(cmd)()
	return time.Since(start), result
}

// medians calls each of works in turn, that many times over, so that a slow spell of the machine
// falls on all alike.
func medians(rounds int, works ...func() time.Duration) []time.Duration {
	samples := make([][]time.Duration, len(works))
	for range rounds {
		for i, work := range works {
			samples[i] = append(samples[i], work())
		}
	}
	middle := make([]time.Duration, len(works))
	for i, times := range samples {
		middle[i] = median(times)
	}
	return middle
}

func median(times []time.Duration) time.Duration {
	sorted := slices.Sorted(slices.Values(times))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// repeat returns the work of running a command line in dir.
func (b *bench) repeat(dir, line string) func() time.Duration {
	return func() time.Duration { return b.time(dir, line) }
}

// empty leaves an empty directory at dir, and nothing waiting to be written that would slow the next run.
func (b *bench) empty(dir string) {
	b.box.Check(os.RemoveAll(b.box.Path(dir)))
	b.box.Check(os.MkdirAll(b.box.Path(dir), 0o777))
	b.flush()
}

func (b *bench) flush() {
	if _, err := exec.LookPath("sync"); err == nil {
		b.box.Run(".", "sync", "-f", ".")
	}
}

func (b *bench) emptyCache() {
	cache := b.box.Path("cache")
	b.box = b.box.With("SCMPROJ_CACHE=" + cache)
	b.box.Check(os.RemoveAll(cache))
}

// peakMemory runs our binary and returns the most memory that its own process held, in bytes, or 0
// where the system does not tell. What wait reports would count our children, and this process.
func (b *bench) peakMemory(dir string, args ...string) int64 {
	cmd := b.box.Command(dir, "git-scmproj", args...)
	wait := b.box.Start(cmd)
	status := "/proc/" + strconv.Itoa(cmd.Process.Pid) + "/status"
	stop, peak := make(chan struct{}), make(chan int64)
	go func() {
		var highest int64
		for {
			text, _ := os.ReadFile(status)
			if _, rest, ok := strings.Cut(string(text), "VmHWM:"); ok {
				kilobytes, _ := strconv.ParseInt(strings.Fields(rest)[0], 10, 64)
				highest = max(highest, kilobytes<<10)
			}
			select {
			case <-stop:
				peak <- highest
				return
			case <-time.After(time.Millisecond):
			}
		}
	}()
	result := wait()
	close(stop)
	result.Expect(0)
	return <-peak
}
