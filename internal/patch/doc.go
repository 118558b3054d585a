// Package patch carries fixes between a library and its users, with no server. Merges and rebases are
// made away from the working tree, which only the engine then moves. Nothing leaves the machine but
// through library.Deliver, and only for a command or a setting that asks for it.
package patch
