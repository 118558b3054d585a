// Package stop is the note of a rebase, merge, revert or cherry-pick that waits for the user. It holds what was
// asked for, what the user has settled, and where each tree was. The command is made again from those.
// The package only reads the note; a step of the journal writes it.
package stop
