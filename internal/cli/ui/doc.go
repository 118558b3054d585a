// Package ui puts results and messages before the user: tables, colour, JSON, diffs, prompts and the
// pager. All text passes through Safe on its way out. It decides nothing and touches no repository.
package ui
