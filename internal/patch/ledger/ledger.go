package ledger

import (
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Only its owner may read the file, since a fork's URL may hold a password.
var file = notefile.File[Ledger]{
	Name: "scmproj-patches.json", Format: 1, Mode: 0o600, Durable: true,
	IfDamaged: "delete it: it holds no work, only which patches you follow",
}

// A Ledger belongs to one repository. Losing it loses no work: old notices only show again.
type Ledger struct {
	// Held has, by name, the patches that the user sent or kept here, and has not yet left behind.
	Held map[string]Held `json:"held,omitempty"`
	// Former has those that were held once. A release branch may have one long before the project's version does.
	Former map[string]Held `json:"former,omitempty"`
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
	l, err := file.Read(controlDir)
	if err != nil {
		return nil, err
	}
	return l.withMaps(), nil
}

// Update changes the ledger as it is on disk now, and writes nothing if that changes nothing.
func Update(controlDir string, change func(*Ledger)) error {
	return file.Update(controlDir, func(l *Ledger) {
		maps.Copy(l.withMaps().Former, l.Held)
		change(l)
		maps.DeleteFunc(l.Former, func(name string, _ Held) bool { return l.Held[name] != Held{} })
	})
}

// withMaps makes the maps that the file left out, so that callers can add to them.
func (l *Ledger) withMaps() *Ledger {
	if l.Held == nil {
		l.Held = map[string]Held{}
	}
	if l.Former == nil {
		l.Former = map[string]Held{}
	}
	if l.Left == nil {
		l.Left = map[string]vcs.Revision{}
	}
	if l.Seen == nil {
		l.Seen = map[string]bool{}
	}
	return l
}

// KeptBackFrom returns the patch whose branch this is, if the user chose not to send it some of their commits.
func (l *Ledger) KeptBackFrom(branch string) (Held, bool) {
	name, isPatch := strings.CutPrefix(branch, vcs.PatchPrefix)
	return l.Held[name], isPatch && l.Held[name].KeptBack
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
