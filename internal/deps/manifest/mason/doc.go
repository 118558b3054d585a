// Package mason reads and edits the files of Chapel's Mason: Mason.toml, the entries of a registry,
// which are the same with a source added, and Mason.lock.
package mason
