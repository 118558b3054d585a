// Package topic is the command switch, which keeps the root and its components on branches of one name.
// Only the engine moves a tree or a branch.
package topic
