// Package app is the one entry to every command, for the command line and for the Go library alike.
// It checks the request, opens the workspace, runs each change as one operation under the lock, and says
// what to type next. It prints nothing, and leaves the work itself to the packages below it.
package app
