// Package solver picks one version of each package so that every requirement holds, or explains why
// none can. It knows no repository, file format or version number: to it, the versions of a package
// are a list in order of preference, and a requirement is a set of places in that list.
//
// The search is PubGrub: it learns a new rule from each conflict, so that it never meets one twice.
package solver
