package install

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
)

// signature tells our files from the user's.
const signature = "#!/bin/sh\n# Written by \"git scmproj install --hooks\"; \"git scmproj uninstall\" removes it.\n"

// isProject spares a repository that only shares the hooks a start of ours. Earlier releases wrote isConverted in its place.
const (
	isConverted = "test -d .bzrmeta || test -d .scmproj"
	isProject   = isConverted + " || test -f .gitmodules || test -d .git/scmproj"
)

// call is the line that runs a hook. Only a push may be stopped by it.
func call(program string, name Hook) string {
	if name == PrePush {
		return program + ` hook pre-push "$@" || exit`
	}
	return program + " hook " + string(name) + ` "$@" || :`
}

// lfsCall is the line with which git-lfs runs its hook.
func lfsCall(name Hook) string { return "git lfs " + string(name) + ` "$@"` }

// IsSharedWithLFS reports whether git-lfs has a hook of this name too.
func (name Hook) IsSharedWithLFS() bool { return name != PostRewrite }

// script is our hook. There is only one file of a name, so it stands in for git-lfs's: through this program or,
// once that is gone and in a repository that only shares the directory of hooks, by itself.
func script(program string, name Hook) string {
	if !name.IsSharedWithLFS() {
		return scriptWithoutLFS(program, name)
	}
	return signature +
		"# It runs git-lfs's hook too, so \"git lfs install\" has nothing to add to it.\n" +
		"if { " + isProject + "; } && command -v " + program + " >/dev/null; then\n" +
		"\t" + call(program, name) + "\n" +
		"\texit 0\n" +
		"fi\n" +
		"command -v git-lfs >/dev/null || git config filter.lfs.process >/dev/null || exit 0\n" +
		"test -d \"$(git rev-parse --git-common-dir)/lfs\" || git config lfs.storage >/dev/null || exit 0\n" +
		lfsCall(name) + "\n"
}

// scriptWithoutLFS is also what earlier releases wrote for every hook.
func scriptWithoutLFS(program string, name Hook) string {
	return signature +
		isProject + " || exit 0\n" +
		"command -v " + program + " >/dev/null || exit 0\n" +
		call(program, name) + "\n"
}

// A hookText is what a hook's file holds.
type hookText struct {
	name Hook
	text string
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
