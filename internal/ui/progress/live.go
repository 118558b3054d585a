package progress

import (
	"io"
	"os"
	"strings"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

const (
	liveDelay = 300 * time.Millisecond
	frameTime = 100 * time.Millisecond
	// mostLines and barWidth keep the display small on a large screen.
	mostLines, barWidth = 16, 40
)

// Live returns a display that draws on a terminal.
func Live(terminal *os.File) *Display {
	return &Display{delay: liveDelay, show: func(t *tally) func() { return draw(terminal, t) }}
}

// draw shows one bar for the total, with the running jobs as lines below it.
func draw(terminal *os.File, t *tally) (erase func()) {
	jobs := mpb.BarFillerFunc(func(w io.Writer, _ decor.Statistics) error {
		width, height, err := term.GetSize(int(terminal.Fd()))
		if lines := t.lines(width, min(height-2, mostLines)); err == nil && len(lines) > 0 {
			_, err = io.WriteString(w, strings.Join(lines, "\n")+"\n")
		}
		return err
	})
	count := decor.Any(func(decor.Statistics) string {
		_, _, words := t.total()
		return words
	})
	screen := mpb.New(mpb.WithOutput(terminal), mpb.WithRefreshRate(frameTime))
	bar := screen.AddBar(0, mpb.BarWidth(barWidth), mpb.PrependDecorators(decor.Name("Components")), mpb.AppendDecorators(count), mpb.BarBtmExtender(jobs))
	stop := every(frameTime, func() {
		finished, queued, _ := t.total()
		bar.SetTotal(queued, false)
		bar.SetCurrent(finished)
	})
	return func() {
		stop()
		bar.Abort(true)
		screen.Wait()
	}
}
