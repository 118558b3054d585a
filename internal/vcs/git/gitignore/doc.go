// Package gitignore reads the rules of one ignore file as git does. It touches no disk.
package gitignore
