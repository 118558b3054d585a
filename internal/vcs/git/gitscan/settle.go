//go:build linux || darwin

package gitscan

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// Settle gives an index the next time of its file system's clock, if that comes within a moment. The files that were
// written in its own tick then need not be read by every scan. Nobody may have touched them since.
func Settle(index string) {
	const mostWaits = 12
	written, err := os.Stat(index)
	for waits := 0; err == nil && waits < mostWaits && unix.Utimes(index, nil) == nil; waits++ {
		if now, err := os.Stat(index); err != nil || now.ModTime().After(written.ModTime()) {
			return
		}
		time.Sleep(time.Millisecond)
	}
}
