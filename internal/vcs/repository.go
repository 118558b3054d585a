package vcs

import (
	"github.com/scmproj/git-scmproj/meta"
)

// A Repository is a working tree with its history, with what is needed to read a workspace and to
// change it. Calls that only read may run in parallel.
type Repository interface {
	Kind() meta.VCS
	// Dir is the root of the working tree.
	Dir() string
	// ControlDir is this tree's own git directory, or its .bzr.
	ControlDir() string

	Tree
	Settings
	History
	Remote
	Mover
	Joins
}
