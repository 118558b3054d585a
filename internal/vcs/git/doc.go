// Package git implements package vcs for git, with a file per verb. The git program does the
// network and writes the trees. What can be read exactly from the git directory is read there, with
// no process, by the packages below this one; whenever they are not sure, git is asked.
package git
