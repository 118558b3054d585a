// Package stash is the command stash: the uncommitted changes of all repositories, set aside as one. A note in
// the state directory lists the stashes. git repositories hold their part under refs of ours, and Bazaar trees as copies.
package stash
