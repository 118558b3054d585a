// Package resolver turns what a project asks for into ordinary components and pins. It reads the
// manifests of the root and of each version in question, puts the choice to the solver, and returns
// the files as they should be. It writes none of them, and touches no working tree.
//
// It first tries to keep what is installed, from the cache alone. Only if that will not do does it
// ask the remotes what else they offer.
package resolver
