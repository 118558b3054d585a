// Package workflow holds the commands that are more than one call of the engine: each works out a
// request from the user's words, and hands it over. It moves no tree itself, and prints nothing.
package workflow
