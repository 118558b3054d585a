// Package journal makes a change to a workspace all or nothing. A change is a list of stages, each of
// small typed steps that are written down before they run. Rolling back after a failure, repairing
// after a kill, and undo are one operation: reverting the stages from the last to the first.
//
// The caller holds the workspace's lock.
package journal
