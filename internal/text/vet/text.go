package vet

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// maxLength bounds a name, a path, a URL or a revision.
const maxLength = 4096

// Quote shows text from a file in a message: quoted, escaped, without passwords and cut short.
func Quote(text string) string {
	const longest = 120
	if text = repourl.Mask(text); len(text) > longest {
		return strconv.Quote(strings.ToValidUTF8(text[:longest], "")) + "..."
	}
	return strconv.Quote(text)
}

// Argument checks text that is handed to git or Breezy. what says what it is, such as "branch".
func Argument(what, text string) error {
	if strings.HasPrefix(text, "-") {
		return fmt.Errorf("the %s %s starts with '-' and could pass for an option", what, Quote(text))
	}
	return printable(what, text)
}

func printable(what, text string) error {
	switch {
	case len(text) > maxLength:
		return fmt.Errorf("the %s %s is longer than the limit of %d bytes", what, Quote(text), maxLength)
	case isPlain(text):
		return nil
	case !utf8.ValidString(text):
		return fmt.Errorf("the %s %s is not UTF-8", what, Quote(text))
	case strings.ContainsFunc(text, isControl):
		return fmt.Errorf("the %s %s holds a control character", what, Quote(text))
	}
	return nil
}

// isPlain is the quick answer for nearly all text: printable ASCII.
func isPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// isControl also counts the BOM, which is dropped at the start of a file.
func isControl(r rune) bool { return unicode.IsControl(r) || r == '\ufeff' }
