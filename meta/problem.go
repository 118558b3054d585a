package meta

import "strconv"

// A Position is a line of a file. Line counts from 1, and is 0 for the file as a whole.
type Position struct {
	File string
	Line int
}

// String returns "file:line".
func (p Position) String() string {
	if p.Line == 0 {
		return p.File
	}
	return p.File + ":" + strconv.Itoa(p.Line)
}

// A Problem is an error or a warning about a file.
type Problem struct {
	At    Position
	Cause string
	// Fix is the likely remedy, or empty.
	Fix string
}

// Error returns the position and the cause, and the fix on a second line.
func (p *Problem) Error() string {
	text := p.At.String() + ": " + p.Cause
	if p.Fix != "" {
		text += "\n" + p.Fix
	}
	return text
}
