// Package gitgrep finds with no process the files in which git grep may find something, and the lines that hold
// plain words. All other matching is left to git. It writes nothing.
package gitgrep
