package relpath

import (
	"strings"
	"unicode/utf8"
)

// Match reports whether a glob matches all of name. As in git's pathspecs, a wildcard matches a slash too.
// path.Match would not do: it misreads or refuses classes such as [!a], [a-] and [[:digit:]].
func Match(glob, name string) bool {
	var afterStar, starEnd string
	hasStar := false
	for glob != "" || name != "" {
		if strings.HasPrefix(glob, "*") {
			if glob = glob[1:]; !strings.ContainsAny(glob, `*?[\`) {
				return strings.HasSuffix(name, glob)
			}
			afterStar, starEnd, hasStar = glob, name, true
			continue
		}
		if glob != "" && name != "" {
			first, others := cutCharacter(name)
			if rest, fits := cutElement(glob, first); fits {
				glob, name = rest, others
				continue
			}
		}
		if !hasStar || starEnd == "" {
			return false
		}
		// It is enough to let the last star take one more character.
		_, starEnd = cutCharacter(starEnd)
		glob, name = afterStar, starEnd
	}
	return true
}

// cutElement takes from a glob what stands for one character, and reports whether c fits it.
func cutElement(glob, c string) (rest string, fits bool) {
	switch glob[0] {
	case '?':
		return glob[1:], true
	case '[':
		return cutClass(glob[1:], c)
	}
	literal, rest := cutLiteral(glob)
	return rest, literal == c
}

// cutClass reads from after the opening bracket. Nothing fits a class that is never closed.
func cutClass(class, c string) (rest string, fits bool) {
	isNegated := strings.HasPrefix(class, "!") || strings.HasPrefix(class, "^")
	if isNegated {
		class = class[1:]
	}
	// A bracket that comes first is a member.
	for rest = class; rest != "" && (rest[0] != ']' || len(rest) == len(class)); {
		if ranges, after := cutNamedClass(rest); ranges != "" {
			_, isMember := cutClass(ranges+"]", c)
			fits, rest = fits || isMember, after
			continue
		}
		var low, high string
		if low, rest = cutLiteral(rest); len(rest) > 1 && rest[0] == '-' && rest[1] != ']' {
			high, rest = cutLiteral(rest[1:])
		}
		fits = fits || c == low || low <= c && c <= high
	}
	rest, isClosed := strings.CutPrefix(rest, "]")
	return rest, isClosed && fits != isNegated
}

// cutNamedClass returns what a leading [:digit:] or the like stands for, or "" if text starts with none.
func cutNamedClass(text string) (ranges, rest string) {
	if text[0] != '[' {
		return "", text
	}
	for _, class := range [...]struct{ name, ranges string }{
		{"[:alnum:]", "0-9A-Za-z"}, {"[:alpha:]", "A-Za-z"}, {"[:blank:]", " \t"}, {"[:cntrl:]", "\x00-\x1f\x7f"},
		{"[:digit:]", "0-9"}, {"[:graph:]", `\!-~`}, {"[:lower:]", "a-z"}, {"[:print:]", " -~"},
		{"[:punct:]", ":-@!-/[-`{-~"}, {"[:space:]", " \t\n\r"}, {"[:upper:]", "A-Z"}, {"[:xdigit:]", "0-9A-Fa-f"},
	} {
		if rest, isThat := strings.CutPrefix(text, class.name); isThat {
			return class.ranges, rest
		}
	}
	return "", text
}

// cutLiteral takes one character, which may follow a backslash.
func cutLiteral(glob string) (c, rest string) { return cutCharacter(strings.TrimPrefix(glob, `\`)) }

func cutCharacter(text string) (c, rest string) {
	_, size := utf8.DecodeRuneInString(text)
	return text[:size], text[size:]
}
