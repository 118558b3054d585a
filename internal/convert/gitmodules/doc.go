// Package gitmodules reads and writes .gitmodules. The pins are not in that file: the caller has
// them from the gitlinks.
package gitmodules
