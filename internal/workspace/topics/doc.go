// Package topics knows which branch work is meant for: whether the root is on a topic, where a component's
// commits belong, and whether an earlier topic has landed. It reads, and fetches to learn what has landed.
// The changes that it plans are made by the engine.
package topics
