// Package wire is how patches and their records travel: as refs on a remote, or in a bundle file. It
// knows the names of those refs and nothing of what a record says. It changes no tree and no branch.
package wire
