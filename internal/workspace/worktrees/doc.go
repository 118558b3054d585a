// Package worktrees knows the other workspaces whose roots are linked worktrees of this one: which there are, what
// work they hold, and how one is put away and brought back. It moves whole worktrees, in a step of the journal, and
// mends their links to their repositories.
package worktrees
