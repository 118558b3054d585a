package progress

import (
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Display follows the engine's events. Its methods may be called in parallel.
type Display struct {
	// delay is how long work may take before anything is shown.
	delay time.Duration
	// show begins to show the tally, and returns what ends that and leaves the screen as it was.
	show  func(*tally) (hide func())
	tally tally

	mutex     sync.Mutex
	timer     *time.Timer
	isDue     bool
	suspended int
	hide      func()
}

// Hear takes one event.
func (d *Display) Hear(event workspace.Event) {
	if event.Kind == workspace.Ended {
		d.Close()
		return
	}
	d.tally.add(event)
	if event.Kind != workspace.Running {
		return
	}
	d.change(func() {
		if d.timer != nil {
			return
		}
		var timer *time.Timer
		timer = time.AfterFunc(d.delay, func() { d.change(func() { d.isDue = d.isDue || d.timer == timer }) })
		d.timer = timer
	})
}

// Suspend clears the display until resume is called.
func (d *Display) Suspend() (resume func()) {
	d.change(func() { d.suspended++ })
	return func() { d.change(func() { d.suspended-- }) }
}

// Close clears the display. Further events begin a new count.
func (d *Display) Close() {
	d.change(func() {
		if d.timer != nil {
			d.timer.Stop()
		}
		d.timer, d.isDue = nil, false
	})
	d.tally.add(workspace.Event{Kind: workspace.Ended})
}

// change calls edit, and then shows or hides as the new state asks.
func (d *Display) change(edit func()) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	edit()
	switch isVisible := d.isDue && d.suspended == 0; {
	case isVisible && d.hide == nil:
		d.hide = d.show(&d.tally)
	case !isVisible && d.hide != nil:
		d.hide()
		d.hide = nil
	}
}

// every calls tick until stop is called, which waits for the last call to end.
func every(interval time.Duration, tick func()) (stop func()) {
	stopping := make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		for {
			tick()
			select {
			case <-stopping:
				return
			case <-time.After(interval):
			}
		}
	})
	return func() {
		close(stopping)
		ticking.Wait()
	}
}

// Plain returns a display that hands note a line at each interval, for a log that someone may watch.
func Plain(note func(line string), interval time.Duration) *Display {
	return &Display{delay: interval, show: func(t *tally) func() {
		return every(interval, func() {
			_, _, words := t.total()
			note("Still working; components done: " + words)
		})
	}}
}
