// Package worktree is the command that adds, lists and removes further workspaces on the same repositories.
// The engine checks the components out.
package worktree
