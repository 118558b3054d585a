// Package gitattr reads the .gitattributes of one commit as git does. git check-attr cannot be kept from the
// user's own attributes and settings, and its answers vary with its version. It touches no disk.
package gitattr
