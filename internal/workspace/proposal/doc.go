// Package proposal finds what a commit of the root puts up for review: the repositories in which it has moved a pin,
// and whether the branch that each follows has that pin yet. It asks remotes and fetches, and changes no tree.
package proposal
