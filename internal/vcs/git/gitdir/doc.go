// Package gitdir finds a working tree's git directories, lists what they hold, and reads the marks
// that git leaves in them: locks, and operations under way. It writes nothing, and starts no process.
package gitdir
