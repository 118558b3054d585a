// Package snapshot reads and writes the file that pins each component of a project to a revision:
// one line "name = revision-id" for each, sorted by name. It works on bytes and knows nothing of
// repositories.
package snapshot
