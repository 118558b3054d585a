package doctest

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A typed is one command of a console block, with the output that the page shows for it.
type typed struct {
	command, shown string
}

var consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

func commandsOf(block string) []typed {
	var commands []typed
	for line := range strings.Lines(block) {
		if command, isCommand := strings.CutPrefix(line, "$ "); isCommand {
			commands = append(commands, typed{command: strings.TrimSpace(command)})
		} else {
			commands[len(commands)-1].shown += line
		}
	}
	return commands
}

// atNoon gives every commit one date, so that a page can show it.
func atNoon(box *testkit.Sandbox) *testkit.Sandbox {
	const date = "2026-01-05T12:00:00Z"
	return box.With("GIT_AUTHOR_DATE="+date, "GIT_COMMITTER_DATE="+date, "TZ=UTC")
}

// runSession types the commands into one shell, at the user's home, and returns what each printed. A command
// must fail if it prints an error, and only then.
func runSession(t *testing.T, box *testkit.Sandbox, commands []typed) []string {
	t.Helper()
	lines := []string{"exec 2>&1"}
	for _, c := range commands {
		lines = append(lines, c.command, `printf '\0%s\0' $?`)
	}
	home, err := filepath.EvalSymlinks(box.Home)
	box.Check(err)
	parts := strings.Split(strings.ReplaceAll(atNoon(box).Run(home, testkit.Need(t, "bash"), "-c", strings.Join(lines, "\n")).Stdout, home, "~"), "\x00")
	if len(parts) != 2*len(commands)+1 {
		t.Fatalf("the shell ended early:\n%s", strings.Join(parts, "\n"))
	}
	outputs := make([]string, len(commands))
	for i, c := range commands {
		outputs[i] = parts[2*i]
		if failed := parts[2*i+1] != "0"; failed != strings.Contains(outputs[i], "error:") {
			t.Errorf("%s ended with status %s, and printed:\n%s", c.command, parts[2*i+1], outputs[i])
		}
	}
	return outputs
}

var varying = regexp.MustCompile(`\d{4}-?\d\d-?\d\d[ -]\d\d:?\d\d:?\d\d|\b[0-9a-f]{7,64}\b|\b\d+ B\b`)

// steady hides the ids, times and compressed sizes that differ from run to run.
func steady(output string) string { return varying.ReplaceAllString(output, "*") }

var (
	// startsFrom names the scripts in testdata that make what a page's reader is taken to have.
	startsFrom = regexp.MustCompile(`<!-- The commands start from (.*) -->`)
	// needs names a program that the commands use.
	needs = regexp.MustCompile(`<!-- The commands need (\S+) -->`)
)

func TestTheSessionsOfThePagesRun(t *testing.T) {
	for _, name := range allPages(t) {
		file := filepath.Join(checkoutRoot, name)
		page := read(t, file)
		if !consoleBlock.MatchString(page) {
			if strings.HasPrefix(name, "docs/guides/") && name != "docs/guides/go.md" {
				t.Errorf("%s shows no commands with their output", name)
			}
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			box, shownAs := prepare(t, page), strings.NewReplacer()
			if strings.Contains(page, "<!-- The commands need a forge -->") {
				shownAs = strings.NewReplacer(moveToForge(t, box), "https://git.example.com")
			}
			checkSession(t, box, file, page, shownAs)
		})
	}
}

// prepare makes the home directory in which the commands of a page are typed.
func prepare(t *testing.T, page string) *testkit.Sandbox {
	testkit.Binary(t)
	for _, program := range needs.FindAllStringSubmatch(page, -1) {
		testkit.Need(t, program[1])
	}
	box := testkit.New(t)
	if named := startsFrom.FindStringSubmatch(page); named != nil {
		var script strings.Builder
		for name := range strings.FieldsSeq("common.sh " + named[1]) {
			script.WriteString(read(t, filepath.Join("testdata", name)))
		}
		withGerritHook(atNoon(box)).Must(box.Home, testkit.Need(t, "bash"), "-c", script.String())
	}
	return box
}

// checkSession compares what the commands print with what the page shows, or with -update writes it there.
func checkSession(t *testing.T, box *testkit.Sandbox, file, page string, shownAs *strings.Replacer) {
	var commands []typed
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		commands = append(commands, commandsOf(block[1])...)
	}
	outputs := runSession(t, box, commands)
	for i := range outputs {
		outputs[i] = shownAs.Replace(outputs[i])
	}
	next := 0
	fresh := consoleBlock.ReplaceAllStringFunc(page, func(block string) string {
		var text strings.Builder
		for _, c := range commandsOf(consoleBlock.FindStringSubmatch(block)[1]) {
			if steady(outputs[next]) != steady(c.shown) && !*update {
				t.Errorf("%s printed:\n%s\nbut the page shows:\n%s", c.command, outputs[next], c.shown)
			}
			text.WriteString("$ " + c.command + "\n" + outputs[next])
			next++
		}
		return "```console\n" + text.String() + "```"
	})
	if *update {
		box.Check(os.WriteFile(file, []byte(fresh), 0o666))
	}
}
