package main

import (
	"slices"
	"strings"
	"time"
)

// findingRareWord looks for a variable of the component in the middle.
func (m match) findingRareWord() timings {
	middle := m.set.upstreams[len(m.set.upstreams)/2]
	word := strings.Fields(m.box.EmptyUpstream(middle.name).Git("show", middle.tip+":src/dir0/file0.c"))[1]
	lines := m.linesWith(word)
	if slices.ContainsFunc(lines, func(line string) bool { return !strings.HasPrefix(line, "libs/"+middle.name+"/") }) {
		m.stop("%s is in more components than %s", word, middle.name)
	}
	return m.finding(word, lines)
}

// findingCommonWord looks for a word that many components have on a few lines.
func (m match) findingCommonWord() timings {
	const word = "TODO"
	return m.finding(word, m.linesWith(word))
}

// linesWith returns what git grep finds in each component by itself, with paths from the root.
func (m match) linesWith(word string) []string {
	var lines []string
	for _, p := range m.pins(m.set.upstreams, m.set.via, 0) {
		for line := range strings.Lines(m.box.Run(m.workspace(m.us())+"/"+p.path, "git", "-c", "core.quotePath=false", "grep", "-I", word).Stdout) {
			lines = append(lines, p.path+"/"+line)
		}
	}
	slices.Sort(lines)
	return lines
}

func (m match) finding(word string, wanted []string) timings {
	code := 0
	if len(wanted) == 0 {
		code = 1
	}
	return m.inTurn(m.quickRuns, func(t tool) time.Duration {
		took, result := m.timeLine(m.workspace(t), t.lines(m.work, "WORD", word)[0])
		found := slices.Sorted(strings.Lines(result.Stdout))
		// west and repo have layouts and exit statuses of their own, so their lines are only counted.
		if t.isOurs() || t.name == submodule().name {
			if result.Expect(code); !slices.Equal(found, wanted) {
				m.stop("%s did not print these lines:\n%s\n%s", t.name, strings.Join(wanted, ""), result)
			}
		} else if found = slices.DeleteFunc(found, func(line string) bool { return !strings.Contains(line, word) }); len(found) != len(wanted) {
			m.stop("%s found %d lines, not %d:\n%s", t.name, len(found), len(wanted), result)
		}
		return took
	})
}
