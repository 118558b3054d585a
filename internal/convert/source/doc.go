// Package source finds another tool's manifest and reads it whole: with what it includes, with the
// repositories that it imports from, and with its relative URLs made to fit the project that takes
// it in. It may download those repositories, and changes nothing in the workspace.
package source
