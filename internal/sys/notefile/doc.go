// Package notefile reads and writes the small JSON files that the tool keeps in a repository's control
// directory. Each starts with a format number, by which a release refuses what a later one wrote.
package notefile
