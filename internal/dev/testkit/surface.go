package testkit

import (
	"regexp"
	"slices"
	"strings"
)

// RootCommand starts each line of a Surface.
const RootCommand = "git scmproj"

var (
	listedCommand = regexp.MustCompile(`(?m)^  ([a-z][a-z-]*) {2,}[A-Z]`)
	listedFlag    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[a-z-]+)( [A-Za-z]+)?.*?  `)
	listedAliases = regexp.MustCompile(`(?m)^Also called:\n  (.*)$`)
)

// Commands lists the real binary's commands in full, as in "git scmproj patch send".
func (s *Sandbox) Commands() []string {
	return slices.DeleteFunc(s.Surface(), func(line string) bool {
		return strings.Contains(line, " -") || strings.Contains(line, " = ")
	})
}

// Surface lists all that the real binary's help offers for a command, and for those below it.
func (s *Sandbox) Surface(words ...string) []string {
	help := s.Scmproj(".", append([]string{"help", "--all"}, words...)...).Expect(0).Stdout
	_, help, _ = strings.Cut(help, "Usage:")
	help, _, _ = strings.Cut(help, "Examples:")
	name := strings.Join(append([]string{RootCommand}, words...), " ")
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
		lines = append(lines, s.Surface(append(slices.Clip(words), command[1])...)...)
	}
	return lines
}
