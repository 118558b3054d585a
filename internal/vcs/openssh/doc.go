// Package openssh knows ssh as git and Breezy start it: how to keep it from asking, how transfers share a
// connection, and what its last words mean. It asks ssh only for its version and its settings, and writes only
// temporary files.
package openssh
