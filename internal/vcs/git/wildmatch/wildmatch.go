package wildmatch

import "strings"

// anyDepth is the segment that stands for any number of directories.
const anyDepth = "**"

// A Pattern is a glob, split at its slashes.
type Pattern []string

// Compile reports false for a pattern that only git should judge: one with a named class, an open
// bracket, a backslash at a segment's end, or "**" beside other text.
func Compile(pattern string) (Pattern, bool) {
	segments := strings.Split(pattern, "/")
	for _, segment := range segments {
		if segment != anyDepth && strings.Contains(segment, anyDepth) {
			return nil, false
		}
		for rest := segment; rest != ""; {
			width, _ := element(rest, 0)
			if width == 0 {
				return nil, false
			}
			rest = rest[width:]
		}
	}
	return segments, true
}

// Match reports whether the whole of path fits. Only "**" crosses a slash. Like matchSegment, it goes back only to the last.
func (p Pattern) Match(path string) bool {
	var afterStars Pattern
	var starsEnd string
	for {
		if p[0] == anyDepth {
			if p = p[1:]; len(p) == 0 {
				return true
			}
			afterStars, starsEnd = p, path
			continue
		}
		first, rest, isDeeper := strings.Cut(path, "/")
		if isDeeper == (len(p) > 1) && matchSegment(p[0], first) {
			if !isDeeper {
				return true
			}
			p, path = p[1:], rest
			continue
		}
		if _, starsEnd, isDeeper = strings.Cut(starsEnd, "/"); !isDeeper {
			return false
		}
		p, path = afterStars, starsEnd
	}
}

// matchSegment goes back only to the last star, which is enough and takes no more than square time.
func matchSegment(pattern, name string) bool {
	var afterStar, starEnd string
	hasStar := false
	for pattern != "" || name != "" {
		if strings.HasPrefix(pattern, "*") {
			pattern = pattern[1:]
			afterStar, starEnd, hasStar = pattern, name, true
			continue
		}
		if pattern != "" && name != "" {
			if width, fits := element(pattern, name[0]); fits {
				pattern, name = pattern[width:], name[1:]
				continue
			}
		}
		if !hasStar || starEnd == "" {
			return false
		}
		starEnd = starEnd[1:]
		pattern, name = afterStar, starEnd
	}
	return true
}

// element measures the first element of pattern, 0 if it is declined, and says whether c fits it.
func element(pattern string, c byte) (width int, fits bool) {
	switch pattern[0] {
	case '?':
		return 1, true
	case '\\':
		if len(pattern) == 1 {
			return 0, false
		}
		return 2, pattern[1] == c
	case '[':
		return class(pattern, c)
	default:
		return 1, pattern[0] == c
	}
}

func class(pattern string, c byte) (width int, fits bool) {
	end := strings.IndexByte(pattern, ']')
	if end < 0 {
		return 0, false
	}
	members := pattern[1:end]
	negated := strings.HasPrefix(members, "!") || strings.HasPrefix(members, "^")
	if negated {
		members = members[1:]
	}
	if members == "" || strings.ContainsAny(members, `[\`) {
		return 0, false
	}
	for members != "" {
		if len(members) >= 3 && members[1] == '-' {
			fits = fits || c == members[0] || members[0] <= c && c <= members[2]
			members = members[3:]
		} else {
			fits = fits || c == members[0]
			members = members[1:]
		}
	}
	return end + 1, fits != negated
}
