package progress

import (
	"io"
	"os"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

const (
	liveDelay = 300 * time.Millisecond
	frameTime = 100 * time.Millisecond
	// maxLines and barWidth keep the display small on a large screen.
	maxLines, barWidth = 16, 40
)

// Live returns a display that draws on a terminal.
func Live(terminal *os.File) *Display {
	return &Display{delay: liveDelay, show: func(t *tally) func() { return draw(terminal, t) }}
}

// draw shows one bar for the total, with the running jobs as lines below it.
func draw(terminal *os.File, t *tally) (erase func()) {
	count := decor.Any(func(decor.Statistics) string {
		_, _, words := t.total()
		return words
	})
	screen := mpb.New(mpb.WithOutput(terminal), mpb.WithRefreshRate(frameTime))
	bar := screen.AddBar(0, mpb.BarWidth(barWidth), mpb.PrependDecorators(decor.Name("Components")), mpb.AppendDecorators(count), mpb.BarBtmExtender(jobLines(terminal, t)...))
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

// jobLines returns a filler for each line that jobs may take. mpb calls them in order for each frame.
func jobLines(terminal *os.File, t *tally) []mpb.BarFiller {
	_, height, _ := term.GetSize(int(terminal.Fd()))
	fillers := make([]mpb.BarFiller, max(min(height-2, maxLines), 0))
	var frame []string
	for i := range fillers {
		fillers[i] = mpb.BarFillerFunc(func(w io.Writer, _ decor.Statistics) (err error) {
			if i == 0 {
				width, _, _ := term.GetSize(int(terminal.Fd()))
				frame = t.lines(width, len(fillers))
			}
			if i < len(frame) {
				_, err = io.WriteString(w, frame[i]+"\n")
			}
			return err
		})
	}
	return fillers
}
