// Package topic keeps the root and its components on branches of one name: the command switch, and the
// choice of a branch when a pull or a hook moves a component. Only the engine moves a tree or a branch.
package topic
