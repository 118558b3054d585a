// Package inplace turns a repository's submodules into components where they stand, and back. It also keeps a
// checkout of submodules as plain git expects it, and gives repo's checkouts their own history. It returns journal
// steps for the engine to run, which move or copy git directories, change the index and the settings, and remove
// the tree of a submodule that holds no work. Only Keeper.Revive acts at once, and parks a repository.
package inplace
