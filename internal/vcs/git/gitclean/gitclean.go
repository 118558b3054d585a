// Package gitclean tells, with no process, that a working tree is just as its index has it. It
// answers only "surely" or "ask git", and writes nothing.
package gitclean

import (
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// A Tree is a working tree, with what git would know of it.
type Tree struct {
	Dir       string
	CommonDir string
	Index     *gitindex.Index
	Config    gitconfig.Config
	// MindsUntracked makes a file that is neither tracked nor ignored count as a change.
	MindsUntracked bool
	// IsCleanSubmodule says whether a submodule's directory surely holds just what entry records.
	IsCleanSubmodule func(entry gitindex.Entry) bool
}
