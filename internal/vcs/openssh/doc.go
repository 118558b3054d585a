// Package openssh knows ssh as git and Breezy start it: how to keep it from asking, and what its last words
// mean. It asks ssh only for its version, and writes only a temporary file.
package openssh
