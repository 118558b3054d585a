package gitscan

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
	// MindsUntracked also looks for the files that are neither tracked nor ignored.
	MindsUntracked bool
	// IsCleanSubmodule says whether a submodule's directory surely holds just what entry records.
	IsCleanSubmodule func(entry gitindex.Entry) bool
}

// Findings are paths, in no order.
type Findings struct {
	// Changed has the tracked files that were edited or deleted.
	Changed []string
	// Untracked has a directory with no tracked file as one path that ends in a slash.
	Untracked []string
}
