// Package workspace finds a workspace and reads it: its projects and components, as they are on disk or
// in a revision, and the state of each tree. It takes no lock and changes no tree; package engine does.
// It knows repositories only through package vcs.
//
// A "path" starts at the project that the command acts on. A "place" starts at the outermost root, and
// is what the state directory stores. A file, link or repository is "brought" if another repository
// versions it, or for a link if the project asked for it: someone else may then have written it.
package workspace
