// Package choices reads which projects the user has told west or repo to check out in one workspace.
// It reads the tool's settings, starts no process and writes nothing.
package choices
