// Package stage is the commands stage and unstage. It changes only what the next commit will hold, as steps of
// the operation, and no file.
package stage
