// Package update moves pins forward: to the tip of a branch, to the newest version, or to the commit that
// a squashed or rebased pin became. It asks remotes and fetches, and the engine makes every other change.
package update
