//go:build !unix

package files

import (
	"errors"
	"io/fs"
	"os"
	"sync"
	"time"
)

const (
	claimPatience = 5 * time.Second
	claimPoll     = 10 * time.Millisecond
)

var writing sync.Mutex

// claim makes a temporary file, which no other writer touches until release is called. Windows does
// not remove a file that another process has open, so one that can be removed is a leftover.
func claim(name string, mode fs.FileMode) (file *os.File, release func(), err error) {
	writing.Lock()
	for deadline := time.Now().Add(claimPatience); ; {
		if file, err = create(name, mode); err == nil {
			return file, writing.Unlock, nil
		}
		if !errors.Is(err, fs.ErrExist) || time.Now().After(deadline) {
			writing.Unlock()
			return nil, nil, err
		}
		time.Sleep(claimPoll)
		_ = os.Remove(name)
	}
}
