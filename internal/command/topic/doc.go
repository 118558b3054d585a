// Package topic is the commands switch and branch, which keep the root and its components on branches of one name.
// Only the engine moves a tree or a branch.
package topic
