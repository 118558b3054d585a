// Package run runs the user's command in each component of a workspace. It changes nothing
// itself, and takes no lock, so that the command may be one of ours.
package run
