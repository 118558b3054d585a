// Package engine changes a workspace, which it reads through package workspace.
//
// Writer.Run takes a Request through three phases: it plans each component, fetches what is missing
// without touching a tree, and applies the plan as one journalled change. Undo and Redo replay such
// changes. It knows repositories only through package vcs.
package engine
