package archive

import "io"

// lineEnds counts what git's conversion to CRLF goes by.
type lineEnds struct {
	loneLFs, printable, unprintable int64
	hasCROrNUL                      bool
	last                            byte
}

func (l *lineEnds) Write(data []byte) (int, error) {
	const escape, del = 0x1b, 0x7f
	for _, c := range data {
		switch {
		case c == '\n' && l.last != '\r':
			l.loneLFs++
		case c == '\r' || c == 0:
			l.hasCROrNUL = true
		case c == del || c < ' ' && c != '\b' && c != '\t' && c != '\f' && c != escape:
			l.unprintable++
		default:
			l.printable++
		}
		l.last = c
	}
	return len(data), nil
}

// isPlainText reports whether git converts the file under text=auto.
func (l *lineEnds) isPlainText() bool {
	const endOfFile = 0x1a
	unprintable := l.unprintable
	if l.last == endOfFile {
		unprintable--
	}
	return !l.hasCROrNUL && l.printable/128 >= unprintable
}

// A crlfWriter puts a carriage return before each line feed that has none.
type crlfWriter struct {
	to     io.Writer
	last   byte
	buffer []byte
}

func (w *crlfWriter) Write(data []byte) (int, error) {
	w.buffer = w.buffer[:0]
	for _, c := range data {
		if c == '\n' && w.last != '\r' {
			w.buffer = append(w.buffer, '\r')
		}
		w.buffer, w.last = append(w.buffer, c), c
	}
	_, err := w.to.Write(w.buffer)
	return len(data), err
}
