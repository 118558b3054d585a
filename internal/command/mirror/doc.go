// Package mirror copies all that some revisions of the root need into a directory of bare repositories. It writes
// there, and downloads; nothing in the workspace moves.
package mirror
