// Package app is the one entry to every command, for the command line and for the Go library alike.
// It opens the workspace, runs each change as one operation under the lock, and passes on warnings
// and progress. It prints nothing, and what a command does is decided in the packages below it.
package app
