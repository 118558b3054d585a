package cli

import (
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/cli/manual"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func checkWidth(t *testing.T, help string) {
	t.Helper()
	for line := range strings.SplitSeq(help, "\n") {
		if len(line) > 80 {
			t.Errorf("this line of help has %d columns: %s", len(line), line)
		}
	}
}

func TestTheShortHelpFitsOneScreen(t *testing.T) {
	box := testkit.New(t)
	help := box.Scmproj(".", "-h").Expect(0).Says("git scmproj help -a", "git scmproj help COMMAND").Stdout
	// The prompt that follows takes the 24th line.
	if lines := strings.Count(help, "\n"); lines > 23 {
		t.Errorf("it has %d lines:\n%s", lines, help)
	}
	checkWidth(t, help)
	rest := help
	for _, name := range []string{"clone", "status", "commit", "publish", "pull", "undo"} {
		var isListed bool
		if _, rest, isListed = strings.Cut(rest, "\n  "+name+" "); !isListed {
			t.Fatalf("%s is missing, or out of order:\n%s", name, help)
		}
	}
	for _, args := range [][]string{{}, {"help"}} {
		if got := box.Scmproj(".", args...).Expect(0).Stdout; got != help {
			t.Errorf("git scmproj %s printed:\n%s", args, got)
		}
	}
}

func TestHelpLeadsToEveryCommandAndFlag(t *testing.T) {
	box := testkit.New(t)
	for _, flag := range []string{"-a", "--all"} {
		all := box.Scmproj(".", "help", flag).Expect(0).Says("-C, --directory DIR", "--offline", "--version")
		for _, g := range groups() {
			all.Says("\n" + g.title + ":\n")
			for name := range g.commands {
				all.Says("\n  " + name + " ")
			}
		}
	}
	help := box.Scmproj(".", "help", "patch", "send").Expect(0).Says("--name NAME").Stdout
	if !strings.HasSuffix(help, ": git scmproj help -a\n") || help != box.Scmproj(".", "patch", "send", "-h").Expect(0).Stdout {
		t.Errorf("it does not end with the way to the shared flags, or -h differs:\n%s", help)
	}
	box.Scmproj(".", "help", "stauts").Expect(2).Says("did you mean: git scmproj status")
}

func TestEveryHelpFitsTheWidthOfAScreen(t *testing.T) {
	for _, cmd := range manual.Commands(commandTree()) {
		checkWidth(t, manual.Help(cmd))
	}
}
