package gitlab

import (
	"slices"
	"strings"
	"unicode"
)

const fence = "```"

// escapeActions keeps GitLab from running a line such as /merge as a quick action. Markdown shows \/ as a slash.
func escapeActions(text string) string {
	// GitLab drops these first, and so they could hide the start of a line from us.
	return respellActions(strings.ReplaceAll(text, "\r", ""), "/", `\/`)
}

// unescapeActions gives back the text that was sent, so that a caller can tell whether it needs changing.
func unescapeActions(text string) string { return respellActions(text, `\/`, "/") }

func respellActions(text, from, to string) string {
	lines := strings.Split(text, "\n")
	isCode := codeLines(lines)
	isFirst := true
	for i, line := range lines {
		// The first line may lose its indentation when the text is stored.
		if isFirst {
			line = strings.TrimLeftFunc(line, unicode.IsSpace)
			isFirst = line == ""
		}
		if rest, ok := strings.CutPrefix(line, from); ok && !isCode[i] && startsWithCommand(rest) {
			lines[i] = strings.TrimSuffix(lines[i], line) + to + rest
		}
	}
	return strings.Join(lines, "\n")
}

// startsWithCommand takes any word for one, since each release adds some. A path such as usr/bin is none.
func startsWithCommand(text string) bool {
	rest := strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '-' })
	return rest != text && (rest == "" || strings.IndexFunc(rest, unicode.IsSpace) == 0)
}

// codeLines marks the lines inside plain, closed fences. It stops at anything that could make GitLab pair the fences
// otherwise: a stray backslash in a code block is better than an action that runs.
func codeLines(lines []string) []bool {
	isCode := make([]bool, len(lines))
	for i := 0; i < len(lines); i++ {
		if language, opens := strings.CutPrefix(lines[i], fence); !opens || strings.Contains(language, "`") {
			if mayHideFence(lines[i]) {
				break
			}
			continue
		}
		length := slices.IndexFunc(lines[i+1:], func(line string) bool { return strings.Contains(line, fence) })
		if length < 1 || lines[i+1+length] != fence {
			break
		}
		for range length + 1 {
			i++
			isCode[i] = true
		}
	}
	return isCode
}

func mayHideFence(line string) bool {
	line = strings.TrimSpace(line)
	startsBlock := slices.ContainsFunc([]string{"<", "~~~", ">>>", "$$"}, func(start string) bool { return strings.HasPrefix(line, start) })
	return startsBlock || strings.Contains(line, "``") || strings.Count(line, "`")%2 == 1
}
