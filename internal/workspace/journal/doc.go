// Package journal makes a change to a workspace all or nothing, and keeps the log of operations. A
// change is a list of stages, each of small typed steps that are written down before they run. Rolling
// back after a failure, repairing after a kill, and undo all revert the stages from the last to the
// first; redo runs them again.
//
// Whoever writes holds the workspace's lock.
package journal
