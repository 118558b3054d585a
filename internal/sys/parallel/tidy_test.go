package parallel

import (
	"runtime"
	"sync/atomic"
	"testing"
	"time"
)

// A slowThing outlasts tidyTime, and counts that it was closed.
type slowThing struct{ closed *atomic.Int64 }

func (s slowThing) Close() error {
	time.Sleep(tidyTime + time.Millisecond)
	s.closed.Add(1)
	return nil
}

func TestTidyLeavesTheRestOnlyAfterAnInterruption(t *testing.T) {
	interrupted := make(chan struct{})
	close(interrupted)
	atOnce := 2 * runtime.NumCPU()
	for _, signal := range []<-chan struct{}{nil, interrupted} {
		var closed atomic.Int64
		things := make([]slowThing, atOnce+1)
		for i := range things {
			things[i].closed = &closed
		}
		if Tidy(signal, things); (int(closed.Load()) == len(things)) != (signal == nil) {
			t.Errorf("interrupted: %t, and %d of %d were closed", signal != nil, closed.Load(), len(things))
		}
	}
}
