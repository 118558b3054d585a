//go:build !linux && !darwin

package proc

// birth is not known here, so no process is entered in a roster.
func birth(int) string { return "" }
