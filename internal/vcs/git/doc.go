// Package git implements package vcs for git, with a file per job. The git program, which package
// gitrun starts, does the network and writes the trees. What can be read exactly from the git directory
// is read there by the other packages below this one; when they are not sure, git is asked. A comment
// that says "No process" marks a method that as a rule starts none, and so suits a loop over components.
//
// Four kinds of repository are our own. The cache has the packs that a remote sent. A vault is what users call a
// mirror. A Mirror is a temporary clone, for reading a remote. A twin is an empty repository with another's remotes.
package git
