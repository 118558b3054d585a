// Package changeid reads and writes the line of a commit message by which Gerrit knows the commits of one change.
package changeid
