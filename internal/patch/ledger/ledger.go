package ledger

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/atomicfile"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

const (
	format   = 1
	fileName = "scmproj-patches.json"
)

// A Ledger belongs to one repository. Losing it loses no work: old notices only show again.
type Ledger struct {
	Format int `json:"format"`
	// Held has, by name, the patches that the user sent or kept here, and has not yet left behind.
	Held map[string]Held `json:"held,omitempty"`
	// Left has the branches that sending a patch left behind, with the tips that they had then.
	Left map[string]vcs.Revision `json:"left,omitempty"`
	// Forks are the other remotes that hold patches and records.
	Forks []string `json:"forks,omitempty"`
	// Seen has the keys of the notices that are dealt with.
	Seen map[string]bool `json:"seen,omitempty"`
}

// Held is a patch as the user last had it.
type Held struct {
	Base vcs.Revision `json:"base"`
	Tip  vcs.Revision `json:"tip"`
	// KeptBack is set if the user had other commits, and chose not to send them.
	KeptBack bool `json:"keptBack,omitempty"`
}

// Read returns the ledger of the repository with this control directory.
func Read(controlDir string) (*Ledger, error) {
	file := filepath.Join(controlDir, fileName)
	l := &Ledger{Format: format, Held: map[string]Held{}, Left: map[string]vcs.Revision{}, Seen: map[string]bool{}}
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return l, nil
	}
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(data, l)
	if l.Format > format {
		return nil, refusal.New(fmt.Sprintf("%s has format %d, and this release reads up to %d", file, l.Format, format), "upgrade git-scmproj")
	}
	if err != nil || l.Held == nil || l.Left == nil || l.Seen == nil {
		return nil, refusal.New(file+" is damaged", "delete it: it holds no work, only which patches you follow")
	}
	return l, nil
}

// Update changes the ledger as it is on disk now, and writes nothing if that changes nothing.
func Update(controlDir string, change func(*Ledger)) error {
	l, err := Read(controlDir)
	if err != nil {
		return err
	}
	before, beforeErr := json.Marshal(l)
	change(l)
	after, afterErr := json.Marshal(l)
	if err := errors.Join(beforeErr, afterErr); err != nil || bytes.Equal(before, after) {
		return err
	}
	// A fork's URL may hold a password.
	return atomicfile.WriteDurable(filepath.Join(controlDir, fileName), append(after, '\n'), 0o600)
}

// Watch adds a fork, unless url is empty.
func (l *Ledger) Watch(url string) {
	if url != "" {
		l.Unwatch(url)
		l.Forks = append(l.Forks, url)
	}
}

// Unwatch removes a fork, and reports whether it was there.
func (l *Ledger) Unwatch(url string) bool {
	count := len(l.Forks)
	l.Forks = slices.DeleteFunc(l.Forks, func(fork string) bool { return repourl.Same(fork, url) })
	return len(l.Forks) < count
}
