package yamlfile

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/meta"
)

// syntaxProblem gives a position to the YAML library's error, which has its line in the text or not at all.
func syntaxProblem(name string, data []byte, err error) error {
	problem := &meta.Problem{At: meta.Position{File: name, Line: 1}}
	cause := strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, numbered := strings.CutPrefix(cause, "line "); numbered {
		number, text, _ := strings.Cut(rest, ": ")
		problem.At.Line, _ = strconv.Atoi(number)
		cause = text
		// The library counts from 0 in these errors, and from 1 in the others.
		if strings.HasPrefix(cause, "did not find expected") && !strings.Contains(cause, "comment") {
			problem.At.Line++
		}
	} else if offset := culprit(data, cause); offset >= 0 {
		problem.At.Line = lineAt(data, offset)
	}
	problem.Cause = "not valid YAML: " + cause
	if line := lineNear(data, problem.At.Line, isTabIndented); line > 0 {
		problem.At.Line, problem.Cause = line, "this line is indented with a tab"
		problem.Fix = "YAML allows only spaces there: replace the tab"
	} else if line := lineNear(data, problem.At.Line, hasNoBreakSpace); line > 0 {
		problem.At.Line, problem.Cause = line, "this line holds a no-break space (U+00A0), as text from a web page often does"
		problem.Fix = "YAML does not take it for a space: type a plain one"
	}
	return problem
}

// culprit finds the place of an error that the library reports with no line, or returns -1.
func culprit(data []byte, cause string) int {
	if rest, ok := strings.CutPrefix(cause, "unknown anchor '"); ok {
		alias, _, _ := strings.Cut(rest, "'")
		return bytes.Index(data, []byte("*"+alias))
	}
	return bytes.IndexFunc(data, func(r rune) bool {
		return r == unicode.ReplacementChar || unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r)
	})
}

func lineAt(data []byte, offset int) int { return bytes.Count(data[:offset], []byte("\n")) + 1 }

func isTabIndented(line []byte) bool {
	return bytes.ContainsRune(line[:len(line)-len(bytes.TrimLeft(line, " \t"))], '\t')
}

func hasNoBreakSpace(line []byte) bool { return bytes.ContainsRune(line, '\u00a0') }

// lineNear returns the first line that is odd, of near and its two neighbours, or else 0.
func lineNear(data []byte, near int, isOdd func([]byte) bool) int {
	number := 0
	for line := range bytes.Lines(data) {
		if number++; number >= near-1 && number <= near+1 && isOdd(line) {
			return number
		}
	}
	return 0
}
