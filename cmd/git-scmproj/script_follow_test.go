package main

import (
	"flag"
	"regexp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
)

func init() {
	action("follow [-all] [-same] [-status STATUS] [LEAD] [PLACEHOLDER=VALUE...]", followAdvice)
}

var filling = regexp.MustCompile(`^[A-Z]+=`)

// followAdvice runs what the last output advises, as a user would paste it.
func followAdvice(s script, args []string) {
	var all, same bool
	var want int
	args = s.parse(args, func(flags *flag.FlagSet) {
		flags.BoolVar(&all, "all", false, "")
		flags.BoolVar(&same, "same", false, "")
		flags.IntVar(&want, "status", 0, "")
	})
	var lead string
	if len(args) > 0 && !filling.MatchString(args[0]) {
		lead, args = args[0], args[1:]
	}
	if !same {
		s.advised = s.ReadFile("stderr") + "\n" + s.ReadFile("stdout")
	}
	commands := advisedAfter(s.advised, lead)
	s.verdict(len(commands) > 0, "there is no advice after %q", lead)
	if !all {
		commands = commands[:1]
	}
	for _, arg := range args {
		s.require(filling.MatchString(arg))
		placeholder, value, _ := strings.Cut(arg, "=")
		s.verdict(fill(commands, placeholder, value), "%q has no %s", commands, placeholder)
	}
	for i, command := range commands {
		s.Logf("$ %s", command)
		got := s.statusOf("sh", "-c", command)
		s.verdict(got == want && i == len(commands)-1 || got == 0 && i < len(commands)-1, "the exit status is %d", got)
	}
}

// advisedAfter returns the rest of each line that holds lead. With no lead it returns each advised command.
func advisedAfter(output, lead string) (commands []string) {
	for line := range strings.SplitSeq(output, "\n") {
		_, command := advice.Cut(line)
		if lead != "" {
			_, command, _ = strings.Cut(line, lead)
		}
		if command != "" {
			commands = append(commands, command)
		}
	}
	return commands
}

// fill puts value in place of a placeholder, which may end a word, as in url=URL.
func fill(commands []string, placeholder, value string) (isFound bool) {
	pattern := regexp.MustCompile(`([ =/@])` + regexp.QuoteMeta(placeholder) + `([ )-]|$)`)
	for i, command := range commands {
		isFound = isFound || pattern.MatchString(command)
		commands[i] = pattern.ReplaceAllString(command, "${1}"+strings.ReplaceAll(refusal.Word(value), "$", "$$")+"${2}")
	}
	return isFound
}
