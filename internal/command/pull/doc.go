// Package pull is the command pull: the root and its components, and then the user's subscriptions.
// It changes the workspace only through the engine.
package pull
