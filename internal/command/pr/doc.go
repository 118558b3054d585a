// Package pr opens, reads and lands the linked pull requests of a topic, and checks one out.
//
// It stores nothing on this machine. Each run starts from the root's commit, and learns the rest from the forges and
// from git, so a second run, or a colleague's, goes on where the first ended.
package pr
