package markdown

import (
	"fmt"
	"strings"
	"unicode"
)

// Code returns text as a code span on one line. Escapes would not do: a forge acts on "Fixes #12" and on @name
// wherever they stand but in code.
func Code(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Zl, unicode.Zp) {
			return ' '
		}
		return r
	}, text)
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if text = strings.TrimSpace(text); fence != "`" || text == "" {
		text = " " + text + " "
	}
	return fence + text + fence
}

// Link returns a label, which is Markdown already, as a link. With no address it returns the label.
func Link(label, address string) string {
	if address == "" {
		return label
	}
	return "[" + label + "](" + escaped(address) + ")"
}

// Address returns a link that shows its own address.
func Address(address string) string { return "<" + escaped(address) + ">" }

func escaped(address string) string {
	var safe strings.Builder
	for _, b := range []byte(address) {
		if b <= ' ' || b >= unicode.MaxASCII || strings.IndexByte("<>()\\`\"", b) >= 0 {
			fmt.Fprintf(&safe, "%%%02X", b)
		} else {
			safe.WriteByte(b)
		}
	}
	return safe.String()
}
