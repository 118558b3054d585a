// Package install registers the merge driver, the Breezy plugin and the git hooks, and decides what
// each hook does when it runs. It writes git settings and files of its own, and moves no tree.
package install
