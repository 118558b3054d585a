package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func init() {
	action("discreet STATUS ARG...", runDiscreetly)
}

// runDiscreetly runs a command of ours as a dry run in text and in JSON, and then for real with -v.
// No output may hold $SECRET. The exit status is that of the real run.
func runDiscreetly(s script, args []string) {
	s.require(len(args) > 1)
	forms := [][]string{{"--dry-run"}, {"--dry-run", "--json"}, {"-v"}}
	status := 0
	for _, flags := range forms {
		status = s.statusOf("git", slices.Concat([]string{"scmproj"}, flags, args[1:])...)
		stdout := s.ReadFile("stdout")
		if strings.Contains(stdout+s.ReadFile("stderr"), s.Getenv("SECRET")) {
			s.Fatalf("with %s it prints the password", flags)
		}
		if strings.HasPrefix(stdout, "{\n") && !json.Valid([]byte(stdout)) {
			s.Fatalf("with %s its JSON is broken", flags)
		}
	}
	if strconv.Itoa(status) != args[0] {
		s.Fatalf("its exit status is %d", status)
	}
}

func TestPasswordStoryRunsEveryCommand(t *testing.T) {
	read := func(path string) string {
		data, err := os.ReadFile(filepath.FromSlash(path))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	story, listed := read("testdata/script/passwords_every_command.txtar"), 0
	for line := range strings.Lines(read("../../internal/dev/contract/testdata/commands.txt")) {
		command, isCommand := strings.CutPrefix(strings.TrimSpace(line), "git scmproj ")
		if !isCommand || strings.Contains(" "+command, " -") || strings.Contains(command, "=") {
			continue
		}
		listed++
		if !regexp.MustCompile(`(?m)^discreet \d ` + command + `( |$)`).MatchString(story) {
			t.Errorf("the story does not run %q", command)
		}
	}
	if listed == 0 {
		t.Error("no command is listed")
	}
}
