// Package retry holds the rules that every transfer follows, whichever program makes it: how often
// to try, how long to wait, and when to ask the user. It starts no process itself.
package retry
