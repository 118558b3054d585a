// Package trial runs the user's test command, and makes its last lines fit to send to a stranger. The
// command comes only from the user's flags or local file.
package trial
