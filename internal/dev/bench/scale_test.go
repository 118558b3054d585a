package main

import (
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// unscaled says why a command is in no story.
var unscaled = map[string]string{
	"completion":     "prints a fixed script",
	"demo":           "makes a small project of its own",
	"install-manual": "writes fixed pages",
	"merge-driver":   "reads three files and no project; the survey of merges times it",
	"registry":       "only holds commands",
	"registry check": "reads a registry, and no project",
	"registry init":  "makes an empty registry",
	"search":         "reads the registries, and no component",
}

func TestEveryCommandIsTimedAtScaleOrExcused(t *testing.T) {
	for _, line := range testkit.New(t).Commands() {
		command, isBelowRoot := strings.CutPrefix(line, testkit.RootCommand+" ")
		if isBelowRoot && isTimed(command) == (unscaled[command] != "") {
			t.Errorf("%s must be either in scaleStories or, with the reason, in unscaled", command)
		}
	}
}

// isTimed reports whether a story has the command, given as in "patch send", or one below it.
func isTimed(command string) bool {
	for _, story := range scaleStories() {
		for _, step := range story.steps {
			if strings.HasPrefix(step.line+" ", command+" ") {
				return true
			}
		}
	}
	return false
}
