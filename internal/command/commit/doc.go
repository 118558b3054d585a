// Package commit records the user's work: the commands commit and snapshot. It writes snapshots and makes
// commits, each as a step of the operation, and moves no tree.
package commit
