package openssh

import (
	"fmt"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
)

// A Client is the ssh on this machine. The zero value is ready to use.
type Client struct {
	asking       sync.Once
	heedsAskpass bool
	settings     parallel.Memo[string, settings]
	pool         pool
}

type version [2]int

// versionIn reads what ssh -V prints. It is 0.0 for another ssh.
func versionIn(text string) (v version) {
	_, _ = fmt.Sscanf(text, "OpenSSH_%d.%d", &v[0], &v[1])
	return v
}

func (v version) isBefore(major, minor int) bool {
	return slices.Compare(v[:], []int{major, minor}) < 0
}

func (v version) heedsAskpass() bool { return !v.isBefore(8, 4) }
