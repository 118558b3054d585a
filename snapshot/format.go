package snapshot

import "slices"

// Format writes pins sorted by the bytes of the name, with LF line ends. The same pins and style
// always give the same bytes, and no pins give an empty, non-nil slice.
func Format(pins Pins, style Style) []byte {
	const separator = " = "
	names, size := make([]string, 0, len(pins)), 0
	for name, id := range pins {
		names = append(names, name)
		size += len(name) + len(separator) + len(id) + len("\n\n")
	}
	slices.Sort(names)
	data := make([]byte, 0, size)
	for i, name := range names {
		if i > 0 && style == Spaced {
			data = append(data, '\n')
		}
		data = append(data, name...)
		data = append(data, separator...)
		data = append(data, pins[name]...)
		data = append(data, '\n')
	}
	return data
}
