// Package newtindex says where a project keeps the repository.yml of a component, and where newt reads it.
//
// newt learns what a repository depends on from a copy that lies outside every tree, in a directory that its
// projects do not version. So the resolver keeps that file among the meta files, and each checkout puts it in place.
package newtindex
