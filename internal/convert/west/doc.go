// Package west reads and writes west.yml. It follows imports as west does, and gets the files of an
// imported project from its caller.
package west
