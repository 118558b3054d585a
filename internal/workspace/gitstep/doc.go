// Package gitstep holds the steps of the journal that only a git repository can take: edits to its files and
// index, to a ref, and to a section of its settings. Commands plan them, and hand them to the engine.
package gitstep
