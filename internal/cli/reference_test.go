package cli

import (
	"flag"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/manual"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
)

var rewrite = flag.Bool("update", false, "write the command reference anew")

func commandTree() *cobra.Command {
	return newRootCommand(&invocation{console: &ui.Console{Out: io.Discard, Err: io.Discard, Color: ui.ColorAuto}})
}

func TestTheCommandReferenceIsCurrent(t *testing.T) {
	const file = "../../docs/reference/commands.md"
	reference := manual.Reference(commandTree())
	if *rewrite {
		if err := os.WriteFile(file, []byte(reference), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(file); err != nil || string(stored) != reference {
		t.Errorf("%s is stale (%v); write it anew: go test ./internal/cli -update", file, err)
	}
}

func TestEveryCommandHasAnExampleWithRealFlags(t *testing.T) {
	for _, cmd := range manual.Commands(commandTree()) {
		if cmd.Short == "" || !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s needs a summary, and an example of itself", cmd.CommandPath())
		}
		for line := range strings.Lines(cmd.Example) {
			_, typed, isOurs := strings.Cut(line, "git scmproj ")
			// Quotes and pipes are the shell's to read.
			if end := strings.IndexAny(typed, `'"|&>#)`); end >= 0 {
				typed = typed[:end] + "TEXT"
			}
			if !isOurs {
				continue
			}
			found, args, err := commandTree().Find(strings.Fields(typed))
			if err == nil {
				err = found.ParseFlags(args)
			}
			if err != nil {
				t.Errorf("the example %q: %v", strings.TrimSpace(line), err)
			}
		}
	}
}
