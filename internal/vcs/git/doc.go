// Package git implements package vcs for git, with a file per verb. The git program, which package
// gitrun starts, does the network and writes the trees. What can be read exactly from the git directory
// is read there, with no process, by the other packages below this one; when they are not sure, git is asked.
package git
