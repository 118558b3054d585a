package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/text/advice"
)

// An audited test fails a story in which any output gives advice that cannot work. testscript has no hook
// after exec, so this reads the story's log, which is whole only for a verbose test.
type audited struct {
	*testing.T
}

func (*audited) Verbose() bool { return true }

func (a *audited) Run(name string, story func(testscript.T)) {
	a.T.Run(name, func(t *testing.T) { story(&audited{T: t}) })
}

func (a *audited) Log(args ...any) {
	a.Helper()
	log := fmt.Sprint(args...)
	for _, fault := range faultsInAdvice(a.T, log) {
		a.Error(fault)
	}
	if !testing.Verbose() {
		log = lastPhase(log)
	}
	a.T.Log(log)
}

// lastPhase is all that testscript itself would show. It puts the time after the comment that starts a phase.
func lastPhase(log string) string {
	if phases := regexp.MustCompile(`(?m)^# .* \(\d+\.\d+s\)$`).FindAllStringIndex(log, -1); len(phases) > 0 {
		return log[phases[len(phases)-1][0]:]
	}
	return log
}

var (
	// printed matches what a command of the story wrote, up to the next command or comment.
	printed = regexp.MustCompile(`(?m)^\[std(?:out|err)\]\n(?:(?:[^>#\[\n].*)?\n)*`)
	// mentioned matches where a line names our program in a sentence, or Bazaar's by its old name.
	mentioned  = regexp.MustCompile(`(?:run|use|with|or|then) (git scmproj .*)`)
	oldProgram = regexp.MustCompile(`(?:^ *|: |&& |run )\(?bzr (\S+)`)
)

func faultsInAdvice(t *testing.T, log string) (faults []string) {
	for _, output := range printed.FindAllString(log, -1) {
		if strings.Contains(output, "\nUsage:") {
			continue
		}
		for line := range strings.SplitSeq(output, "\n") {
			if fault := faultIn(t, line); fault != "" {
				faults = append(faults, "BAD ADVICE: "+strings.TrimSpace(line)+"\n"+fault)
			}
		}
	}
	return faults
}

func faultIn(t *testing.T, line string) string {
	if old := oldProgram.FindStringSubmatch(line); old != nil && old[1] != "is" {
		return "Bazaar's program is brz"
	}
	lead, command := advice.Cut(line)
	if inSentence := mentioned.FindStringSubmatch(lead); inSentence != nil && !strings.Contains(lead, `"`) {
		return `a command follows ": " and ends its line, or else -C and --top are not added to it`
	}
	if !strings.Contains(command, "scmproj") || strings.HasPrefix(line, "git scmproj version ") ||
		strings.HasSuffix(lead, "usage: ") || strings.HasSuffix(lead, "did you mean: ") {
		return ""
	}
	steps := advice.Steps(command)
	if steps == nil {
		return "a quote or a parenthesis is left open"
	}
	for _, step := range steps {
		if args, isOurs := step.Ours(); isOurs {
			if said := usageErrorOf(t, args); said != "" {
				return said
			}
		}
	}
	return ""
}

// usageErrors holds the answer for each command line, as most of them come up in many stories.
var usageErrors sync.Map

// usageErrorOf asks the real binary. That judges a command line before it looks for the directory of -C,
// so with one that cannot exist it runs nothing, and exits with 2 only for wrong usage.
func usageErrorOf(t *testing.T, words []advice.Word) string {
	args := []string{"-C", os.DevNull}
	for i := 0; i < len(words); i++ {
		if words[i].Text == "-C" || words[i].Text == "--directory" {
			i++
		} else {
			args = append(args, words[i].Text)
		}
	}
	key := strings.Join(args, "\x00")
	if known, isKnown := usageErrors.Load(key); isKnown {
		return fmt.Sprint(known)
	}
	var said bytes.Buffer
	cmd := exec.Command(testkit.Binary(t), args...)
	cmd.Stderr = &said
	if _ = cmd.Run(); cmd.ProcessState.ExitCode() != 2 {
		said.Reset()
	}
	usageErrors.Store(key, said.String())
	return said.String()
}

func TestTheAuditOfAdviceCanFail(t *testing.T) {
	for line, isBad := range map[string]bool{
		"Next: git scmproj publish":                                false,
		"a: git scmproj -C 'my shop' --top commit -m MESSAGE":      false,
		"a: (cd b && brz status) && git -c x=y scmproj undo":       false,
		"usage: git scmproj move COMPONENT PATH [flags]":           false,
		"error: bzr is the old Bazaar":                             false,
		"Next: git scmproj shove":                                  true,
		"Next: git scmproj patch sned":                             true,
		"  git scmproj checkout --hard":                            true,
		"a: git fetch && git scmproj move engine":                  true,
		"a: git scmproj snapshot --check --resolve":                true,
		"a: git scmproj undo --to":                                 true,
		"Next: git scmproj checkout, which parks it":               true,
		"a: git scmproj checkout it's":                             true,
		"change that line and run git scmproj checkout, or delete": true,
		"see what it has: cd .. && bzr log":                        true,
	} {
		log := "> exec git scmproj status\n[stdout]\nfine\n[stderr]\n\n" + line + "\n> stderr 'a: git scmproj nothing'\n"
		if faults := faultsInAdvice(t, log); len(faults) > 1 || (len(faults) == 1) != isBad {
			t.Errorf("%q has the faults %q", line, faults)
		}
	}
}
