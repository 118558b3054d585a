package install

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
)

// A hookText is what a hook's file holds.
type hookText struct {
	name Hook
	text string
}

// readHook counts a link that leads nowhere as a hook of the user's.
func readHook(file string, name Hook) (found hookText, isThere bool, err error) {
	if _, err := os.Lstat(file); errors.Is(err, fs.ErrNotExist) {
		return hookText{name: name}, false, nil
	}
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return hookText{name: name, text: string(data)}, true, err
}

func (h hookText) lines() []string {
	lines := strings.Split(h.text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return lines
}

func (h hookText) runsOurs() bool { return slices.ContainsFunc(h.lines(), h.isOurCall) }

func (h hookText) isOurCall(line string) bool {
	return !strings.HasPrefix(line, "#") && strings.Contains(line, " hook "+string(h.name)) && strings.Contains(h.text, "scmproj")
}

// isStock reports whether every line is one that we or git-lfs write, so that script does all that it does.
func (h hookText) isStock() bool {
	lines, program := h.lines(), ""
	if at := slices.IndexFunc(lines, h.isOurCall); at >= 0 {
		if program, _, _ = strings.Cut(lines[at], " hook "+string(h.name)); !isOnlyProgram(program) {
			return false
		}
	}
	stock := script(program, h.name) + scriptWithoutLFS(program, h.name)
	known := hookText{text: stock + strings.ReplaceAll(stock, isProject, isConverted)}.lines()
	isUsers := func(line string) bool {
		return !slices.Contains(known, line) && !strings.HasPrefix(line, "command -v git-lfs >/dev/null 2>&1 || { ")
	}
	return (strings.HasPrefix(h.text, signature) || slices.Contains(lines, lfsCall(h.name))) && !slices.ContainsFunc(lines, isUsers)
}

// isOnlyProgram reports whether the start of our line names the program, with no command of the user's before it.
func isOnlyProgram(start string) bool {
	steps := advice.Steps(start)
	return start == "git scmproj" || len(steps) == 1 && start == refusal.Word(steps[0].Words[0].Text)
}

// isOurs is false of a file to which the user has added a line.
func (h hookText) isOurs() bool { return h.isStock() && h.runsOurs() }

// starvesOurs reports whether git-lfs reads all of the standard input before our line runs.
func (h hookText) starvesOurs() bool {
	lines := h.lines()
	lfs := slices.Index(lines, lfsCall(h.name))
	return h.name == PrePush && lfs >= 0 && lfs < slices.IndexFunc(lines, h.isOurCall)
}
