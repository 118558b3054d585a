package contract

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

const rootCommand = "git scmproj"

var (
	listedCommand = regexp.MustCompile(`(?m)^  ([a-z][a-z-]*) {2,}[A-Z]`)
	listedFlag    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[a-z-]+)( [A-Za-z]+)?.*?  `)
	listedAliases = regexp.MustCompile(`(?m)^Also called:\n  (.*)$`)
)

func TestCommandsAndFlagsOnlyGrow(t *testing.T) {
	hold(t, "commands.txt", surface(testkit.New(t)))
}

func commandNames(box *testkit.Sandbox) []string {
	return sortedSet(slices.DeleteFunc(surface(box), func(line string) bool {
		return strings.Contains(line, " -") || strings.Contains(line, " = ")
	}))
}

// surface lists all that the real binary's help offers for a command, and for those below it.
func surface(box *testkit.Sandbox, words ...string) []string {
	help := box.Scmproj(".", append(words, "-h")...).Expect(0).Stdout
	_, help, _ = strings.Cut(help, "Usage:")
	help, _, _ = strings.Cut(help, "Examples:")
	name := strings.Join(append([]string{rootCommand}, words...), " ")
	lines := []string{name}
	if aliases := listedAliases.FindStringSubmatch(help); aliases != nil {
		for alias := range strings.SplitSeq(aliases[1], ", ") {
			lines = append(lines, name+" = "+alias)
		}
	}
	for _, flag := range listedFlag.FindAllStringSubmatch(help, -1) {
		value := ""
		if flag[3] != "" {
			value = " VALUE"
		}
		lines = append(lines, name+" "+flag[2]+value)
		if flag[1] != "" {
			lines = append(lines, name+" "+flag[1]+value)
		}
	}
	for _, command := range listedCommand.FindAllStringSubmatch(help, -1) {
		lines = append(lines, surface(box, append(words[:len(words):len(words)], command[1])...)...)
	}
	return lines
}
