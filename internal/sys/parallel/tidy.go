package parallel

import (
	"io"
	"runtime"
	"time"
)

// tidyTime is how long tidying up may keep a user waiting who has pressed Ctrl-C.
const tidyTime = 300 * time.Millisecond

// Tidy closes things that may as well be left, as temporary clones are for gc. Once interrupted is closed, it begins
// on no further one after a moment.
func Tidy[Item io.Closer](interrupted <-chan struct{}, items []Item) {
	started := time.Now()
	_ = Each(2*runtime.NumCPU(), items, func(item Item) error {
		select {
		case <-interrupted:
			if time.Since(started) > tidyTime {
				return nil
			}
		default:
		}
		return item.Close()
	})
}
