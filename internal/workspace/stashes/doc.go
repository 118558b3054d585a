// Package stashes is the list of a workspace's stashes, as the state directory stores it. The package only
// reads the list; a step of the journal writes it.
package stashes
