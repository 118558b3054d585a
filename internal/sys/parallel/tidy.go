package parallel

import (
	"io"
	"runtime"
	"time"
)

// tidyTime is how long tidying up may keep a user waiting who has pressed Ctrl-C.
const tidyTime = 300 * time.Millisecond

// Tidy closes the items in parallel. Once interrupted is closed, it skips those that it has not reached within tidyTime.
// So it is only for what gc would clear away later, such as temporary clones.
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
