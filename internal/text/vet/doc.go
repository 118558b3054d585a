// Package vet judges names, paths and URLs from a project, which may be a stranger's, by their text
// alone. Its errors quote the text with control characters escaped. It touches no disk.
package vet
