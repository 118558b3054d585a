// Package remote is the command that gives every git repository of a workspace a remote of one name, and takes it
// away. It changes only their settings, and their copies of that remote's branches.
package remote
