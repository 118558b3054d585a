// Package forks knows the remotes that "remote add" has given a whole workspace. Each is a URL with a place for the
// repository's name, which the outermost root keeps in its own section for that remote. The package reads those
// settings and fetches, and changes no tree.
package forks
