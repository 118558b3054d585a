// Package gitgrep finds the files in which git grep may find something, with no process. It never says
// what matches: that is left to git. It writes nothing.
package gitgrep
