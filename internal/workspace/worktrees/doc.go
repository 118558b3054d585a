// Package worktrees knows the other workspaces whose roots are linked worktrees of this one: which there are, what
// work they hold, and how one is put away and brought back.
package worktrees
