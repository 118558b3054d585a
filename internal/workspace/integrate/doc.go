// Package integrate is the one way to join the user's commits with what comes in: it says which commits
// are theirs, chooses between a rebase and a merge, and joins the pins that both sides moved.
//
// It adds commits to repositories and may fetch. It moves no branch and no working tree; the engine
// does that. The only file that it writes is the record of dropped pins.
package integrate
