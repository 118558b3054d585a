// Package importer is the command import: it finds another tool's manifest, and has the engine make a
// project of it. It may start a git repository, and writes nothing else itself.
package importer
