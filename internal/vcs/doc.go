// Package vcs says what the tool needs of a repository. It holds types, and the words for their
// errors; packages git and bzr implement them. A caller asks which of the two it has only to word
// advice, or for what only one of them does.
//
// Paths inside a repository have slashes and start at the root of its tree. Directories on disk are
// absolute. "No process" marks the calls that a checkout with nothing to do relies on; they may
// still start one for a repository that cannot be read exactly without.
package vcs
