// Package gitrun starts the git program: in the right environment and, for a transfer, under the
// network rules. It is the only place that reads git's words for a failed transfer. Of git's verbs it
// knows only "version", "credential" and "hook".
package gitrun
