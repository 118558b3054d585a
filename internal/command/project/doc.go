// Package project edits what a project lists: the commands init, add, remove, move, override and migrate.
// It works out the new meta files, and the engine writes them. Only Start makes a repository itself.
package project
