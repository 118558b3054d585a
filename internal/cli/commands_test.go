package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
)

func TestOnlyTheCommandThatWasAskedForIsBuilt(t *testing.T) {
	built := func(line string) []*cobra.Command {
		return newRootCommand(&invocation{console: ui.Standard()}, strings.Fields(line)...).Commands()
	}
	all := built("")
	for _, cmd := range all {
		want := 1
		if cmd.Name() == "completion" || cmd.Name() == "install-manual" || cmd.Name() == "help" {
			want = len(all)
		}
		for _, flags := range []string{"", "-C status --color -v --jobs=2 --subset diff "} {
			got := built(flags + cmd.Name())
			if len(got) != want || !slices.ContainsFunc(got, func(other *cobra.Command) bool { return other.Name() == cmd.Name() }) {
				t.Errorf("%s%s built %d commands, and should build %d with itself among them", flags, cmd.Name(), len(got), want)
			}
		}
	}
	for _, line := range []string{"help status", "-h status", "stauts", "push", "-vC diff status", "__complete status"} {
		if got := built(line); len(got) != len(all) {
			t.Errorf("%s built %d of %d commands", line, len(got), len(all))
		}
	}
}
