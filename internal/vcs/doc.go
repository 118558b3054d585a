// Package vcs says what the engine needs of a repository. It holds types, and the words for their
// errors: packages git and bzr implement them, and no caller branches on which of the two it has.
//
// Paths inside a repository have slashes and start at the root of its tree. Directories on disk are
// absolute. "No process" marks the calls that a checkout with nothing to do relies on; they may
// still start one for a repository that cannot be read exactly without.
package vcs
