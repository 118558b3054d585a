package vcs

import (
	"os"
	"strings"
)

// A LockError reports lock files that keep a repository from being changed.
type LockError struct {
	Files []string
}

func (e *LockError) Error() string { return "it is locked by " + strings.Join(e.Files, ", ") }

// Advice says what the user can do.
func (e *LockError) Advice() string {
	return "if no other program is at work there, remove the lock: git scmproj doctor --fix"
}

// CheckNoLocks returns a *LockError if the tree has any lock.
func CheckNoLocks(tree Tree) error {
	if locks := tree.Locks(); len(locks) > 0 {
		return &LockError{Files: locks}
	}
	return nil
}

// BreakLock removes one of a repository's Locks, whose holder is gone.
func BreakLock(name string) error { return os.RemoveAll(name) }
