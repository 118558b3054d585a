package gitrun

import (
	"slices"
	"strings"
)

// isTrace reports whether a line comes from GIT_TRACE and its kin, or from ssh -v.
func isTrace(line string) bool {
	const clock = "00:00:00.000000 "
	zeroed := strings.Map(func(c rune) rune {
		if '0' <= c && c <= '9' {
			return '0'
		}
		return c
	}, line[:min(len(line), len(clock))])
	return zeroed == clock || slices.ContainsFunc([]string{`{"event":`, "trace: ", "packet: ", "debug1: ", "debug2: ", "debug3: "},
		func(start string) bool { return strings.HasPrefix(line, start) })
}

func withoutTrace(text string) string {
	return strings.Join(slices.DeleteFunc(strings.Split(text, "\n"), isTrace), "\n")
}
