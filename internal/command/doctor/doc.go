// Package doctor checks a workspace and the programs that it needs, and mends what is safe: stale
// locks, an interrupted command, and what the engine can always write again. It moves no component
// to another revision.
package doctor
