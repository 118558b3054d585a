// Package gate lets a push or a test decide whether a move stands. It runs as the last step of the
// engine's change, so its failure, or a kill while it runs, rolls the move back.
package gate
