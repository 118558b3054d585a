// Package engine knows the state of a workspace, and is the only code that changes its trees.
//
// Load, Status and PlanSnapshot only read. Run takes a Request through three phases: it plans each
// component, fetches what is missing without touching a tree, and applies the plan as one journalled
// change. It knows repositories only through package vcs.
package engine
