package gitignore

import (
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs/git/wildmatch"
)

// A Verdict is what a file of rules says of a path.
type Verdict uint8

// The verdicts. After Silent, the next file of rules decides.
const (
	Silent Verdict = iota
	Ignored
	Kept
	// Unsure means that a rule which only git can judge may apply.
	Unsure
)

// Rules are the rules of one file.
type Rules struct {
	// exact holds the rules that name one path, as ours for components do, and others the rest.
	exact       map[string][]rule
	others      []rule
	ignoresCase bool
}

type rule struct {
	line int
	// pattern is nil if it was declined.
	pattern                        wildmatch.Pattern
	isNegated, isAnchored, forDirs bool
}

// Parse reads the text of an ignore file.
func Parse(text string, ignoresCase bool) *Rules {
	rules := &Rules{exact: map[string][]rule{}, ignoresCase: ignoresCase}
	for i, line := range strings.Split(rules.fold(strings.TrimPrefix(text, "\ufeff")), "\n") {
		line = trimSpaces(strings.TrimSuffix(line, "\r"))
		if line == "" || line[0] == '#' {
			continue
		}
		r := rule{line: i + 1}
		line, r.isNegated = strings.CutPrefix(line, "!")
		line, r.forDirs = strings.CutSuffix(line, "/")
		line, r.isAnchored = strings.TrimPrefix(line, "/"), strings.Contains(line, "/")
		if r.isAnchored && !strings.ContainsAny(line, "*?[\\\x00") {
			rules.exact[line] = append(rules.exact[line], r)
			continue
		}
		if !strings.Contains(line, "\x00") && (!ignoresCase || !strings.ContainsAny(line, `[\`)) {
			r.pattern, _ = wildmatch.Compile(line)
		}
		rules.others = append(rules.others, r)
	}
	return rules
}

// Judge applies the last rule that fits name, a path from the directory of the rules.
func (r *Rules) Judge(name string, isDir bool) Verdict {
	name = r.fold(name)
	var last rule
	for _, exact := range r.exact[name] {
		if isDir || !exact.forDirs {
			last = exact
		}
	}
	for _, other := range slices.Backward(r.others) {
		switch {
		case other.line < last.line:
			return last.verdict()
		case other.forDirs && !isDir:
		case other.pattern == nil:
			return Unsure
		case other.isAnchored && other.pattern.Match(name), !other.isAnchored && other.pattern.Match(path.Base(name)):
			return other.verdict()
		}
	}
	return last.verdict()
}

func (r rule) verdict() Verdict {
	switch {
	case r.line == 0:
		return Silent
	case r.isNegated:
		return Kept
	default:
		return Ignored
	}
}

// fold lowers the letters of ASCII, and like git no others.
func (r *Rules) fold(text string) string {
	if !r.ignoresCase {
		return text
	}
	folded := []byte(text)
	for i, c := range folded {
		if c >= 'A' && c <= 'Z' {
			folded[i] = c - 'A' + 'a'
		}
	}
	return string(folded)
}

// trimSpaces drops the spaces at a line's end, unless a backslash keeps one.
func trimSpaces(line string) string {
	end := 0
	for i := 0; i < len(line); i++ {
		if line[i] == '\\' {
			i++
		} else if line[i] == ' ' {
			continue
		}
		end = min(i+1, len(line))
	}
	return line[:end]
}
