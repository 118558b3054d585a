//go:build linux || darwin

package gitscan

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// Settle touches a new index once its file system's clock has ticked, if that happens within a moment. Otherwise the
// files that were written in the index's own tick are what git calls racily clean, and every scan has to read them.
// Call it only if nobody can have edited them since.
func Settle(index string) {
	const maxWaits = 12
	written, err := os.Stat(index)
	for waits := 0; err == nil && waits < maxWaits && unix.Utimes(index, nil) == nil; waits++ {
		if now, err := os.Stat(index); err != nil || now.ModTime().After(written.ModTime()) {
			return
		}
		time.Sleep(time.Millisecond)
	}
}
