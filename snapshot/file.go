package snapshot

import "github.com/scmproj/git-scmproj/internal/text/pinfile"

// Parse reads a snapshot. Lines may be blank, unsorted or repeated. file is only used in errors,
// which are of type *Error.
func Parse(file string, data []byte) (Pins, error) {
	lines, bad := pinfile.Parse(file, data)
	if bad != nil {
		return nil, (*Error)(bad)
	}
	pins := make(Pins, len(lines))
	for _, line := range lines {
		pins[line.Name] = Revision(line.ID)
	}
	return pins, nil
}

// Format writes pins sorted by the bytes of the name, with LF line ends. The same pins and style
// always give the same bytes, and no pins give an empty, non-nil slice.
func Format(pins Pins, style Style) []byte {
	lines := make([]pinfile.Pin, 0, len(pins))
	for name, id := range pins {
		lines = append(lines, pinfile.Pin{Name: name, ID: string(id)})
	}
	pinfile.Sort(lines)
	data := []byte{}
	for i, line := range lines {
		if i > 0 && style == Spaced {
			data = append(data, '\n')
		}
		data = line.Append(data)
	}
	return data
}
