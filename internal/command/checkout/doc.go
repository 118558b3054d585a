// Package checkout decides what the commands checkout and clone ask of the engine. It clones a root
// itself, and leaves every other change to the engine.
package checkout
