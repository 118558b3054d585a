package gitgrep

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A Syntax is a value of grep.patternType.
type Syntax string

// The syntaxes.
const (
	Basic    Syntax = "basic"
	Extended Syntax = "extended"
	Perl     Syntax = "perl"
	Fixed    Syntax = "fixed"
)

// A token is one piece of a pattern.
type token uint8

const (
	// unknown is what the regular expression libraries may read in different ways, or we not at all.
	unknown token = iota
	letter
	// wildcard is any other piece that stands by itself, such as a class or an anchor.
	wildcard
	repeat
	or
	groupStart
	groupEnd
	end
)

// A reader takes a pattern apart.
type reader struct {
	rest       string
	syntax     Syntax
	ignoreCase bool
}

// literals returns texts of which every match of pattern holds one, or none if it cannot tell.
func literals(pattern string, syntax Syntax, ignoreCase bool) []string {
	// git hands most patterns to PCRE, which heeds these in any syntax.
	if strings.HasPrefix(pattern, "(*") || strings.Contains(pattern, `\E`) {
		return nil
	}
	r := &reader{rest: pattern, syntax: syntax, ignoreCase: ignoreCase}
	if found, last := r.alternatives(); last == end {
		return found
	}
	return nil
}

// alternatives reads to the end of a group or of the pattern, and returns the token that it stopped at.
func (r *reader) alternatives() (found []string, last token) {
	for isKnown := true; ; {
		branch, last := r.branch()
		found, isKnown = append(found, branch...), isKnown && branch != nil
		switch {
		case last == or:
		case isKnown:
			return found, last
		default:
			return nil, last
		}
	}
}

// branch returns the most telling of what one alternative needs: a run of letters, or a group's literals.
func (r *reader) branch() (best []string, last token) {
	var run string
	consider := func(texts ...string) {
		if shortest(texts) > shortest(best) {
			best = texts
		}
	}
	for {
		kind, text := r.next()
		var inGroup []string
		switch kind {
		case letter, wildcard:
		case groupStart:
			if inGroup, last = r.alternatives(); last != groupEnd {
				return nil, unknown
			}
		default:
			consider(run)
			return best, kind
		}
		if r.skipRepeats() {
			kind, inGroup = wildcard, nil
		}
		if kind == letter {
			run += text
			continue
		}
		consider(run)
		consider(inGroup...)
		run = ""
	}
}

func shortest(texts []string) int {
	if len(texts) == 0 {
		return 0
	}
	return len(slices.MinFunc(texts, func(a, b string) int { return len(a) - len(b) }))
}

// skipRepeats reports whether there were any. Each is taken to allow none at all.
func (r *reader) skipRepeats() (found bool) {
	for {
		ahead := *r
		if kind, _ := ahead.next(); kind != repeat {
			return found
		}
		*r, found = ahead, true
	}
}

// next takes a token. Only a letter has a text.
func (r *reader) next() (kind token, text string) {
	if r.rest == "" {
		return end, ""
	}
	text = r.character()
	isEscaped := text == `\` && r.syntax != Fixed
	if isEscaped {
		text = r.character()
	}
	switch {
	case text == "", isEscaped && len(text) > 1:
		return unknown, ""
	case len(text) > 1 && r.ignoreCase:
		return wildcard, ""
	case r.syntax == Fixed:
	case strings.Contains("(){|+?", text) && isEscaped == (r.syntax == Basic):
		return r.operator(text), ""
	case isEscaped:
		return escaped(text), text
	case text == "*":
		return repeat, ""
	case text == "[":
		return r.class(), ""
	case strings.Contains(".^$", text):
		return wildcard, ""
	}
	return letter, text
}

func (r *reader) character() (text string) {
	_, size := utf8.DecodeRuneInString(r.rest)
	text, r.rest = r.rest[:size], r.rest[size:]
	return text
}

func (r *reader) skip(prefix string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, prefix)
	return found
}

func escaped(text string) token {
	switch {
	case strings.Contains(`.[]*^$\/-(){|+?"`, text):
		return letter
	case strings.Contains("bBdDsSwW<>}", text):
		return wildcard
	}
	return unknown
}

func (r *reader) operator(text string) token {
	switch text {
	case "(":
		// Any other "(?" or "(*" ends as a repeat of nothing, which no branch takes.
		if r.syntax == Perl {
			r.skip("?:")
		}
		return groupStart
	case ")":
		return groupEnd
	case "|":
		return or
	case "{":
		r.rest = strings.TrimLeft(r.rest, "0123456789,")
		if r.syntax == Basic && !r.skip(`\`) || !r.skip("}") {
			return unknown
		}
	}
	return repeat
}

// class reads what follows a "[".
func (r *reader) class() token {
	r.skip("^")
	r.skip("]")
	for !r.skip("]") {
		switch {
		case r.rest == "", r.skip("[."), r.skip("[="), r.syntax == Perl && r.skip(`\`):
			return unknown
		case r.skip("[:"):
			if r.rest = strings.TrimLeft(r.rest, "abcdefghijklmnopqrstuvwxyz"); !r.skip(":]") {
				return unknown
			}
		default:
			r.character()
		}
	}
	return wildcard
}
