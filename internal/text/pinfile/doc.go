// Package pinfile is the syntax of a snapshot, as a list sorted by name. Two such lists merge in one
// pass, several times faster than the maps that package snapshot makes of them.
package pinfile
