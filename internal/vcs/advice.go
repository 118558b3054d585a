package vcs

import (
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
)

// Probe returns the command with which a user sees what the repository at url has, if they may read it.
func Probe(kind meta.VCS, url string) string {
	if kind == meta.Bazaar {
		return "brz log --line --limit 20 " + refusal.Word(url)
	}
	return "git ls-remote " + refusal.Word(url)
}

// Program returns the name by which users run a system.
func Program(kind meta.VCS) string {
	if kind == meta.Bazaar {
		return "brz"
	}
	return "git"
}

// SetAside returns a system's word for putting changes away for later.
func SetAside(kind meta.VCS) string {
	if kind == meta.Bazaar {
		return "shelve"
	}
	return "stash"
}
