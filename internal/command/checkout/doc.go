// Package checkout decides what the commands checkout, clone and fetch ask of the engine. It clones a
// root itself, and leaves every other change to the engine.
package checkout
