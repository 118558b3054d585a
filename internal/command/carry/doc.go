// Package carry is the command that writes the user's commits in a component as the project's patch files. Applying
// those, and taking them to a new release, is the engine's work.
package carry
