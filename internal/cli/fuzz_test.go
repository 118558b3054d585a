package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
)

// FuzzArguments covers what we read of a command line ourselves: the command's name, a stash and a requirement.
func FuzzArguments(f *testing.F) {
	for _, line := range []string{"-C status --color -v --jobs=2 diff x", "-vC diff status", "-- status", "-subset tag diff", "patch -q send", "stash@{12}", "stash@{1", "libA@>=1.0,<2", "libA (1.0)"} {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		args := strings.Fields(line)
		found := func(built ...string) (string, error) {
			cmd, rest, err := newRootCommand(&invocation{console: ui.Standard()}, built...).Find(args)
			if err != nil {
				return "", err
			}
			return cmd.CommandPath(), cmd.ParseFlags(rest)
		}
		if want, err := found(); err == nil {
			if got, err := found(args...); got != want || err != nil {
				t.Errorf("building only the command that was asked for gives %q, %v, and not %q", got, err, want)
			}
		}
		if number, err := parseStash(line); err == nil {
			if digits := strings.TrimLeft(line, "0"); strings.HasPrefix(line, "stash@{") != strings.HasSuffix(line, "}") || number < 0 || !strings.Contains(digits+"0", fmt.Sprint(number)) {
				t.Errorf("it is taken for the stash %d", number)
			}
		}
		if want := parseWant(line); !strings.Contains(line, want.Name) || !strings.HasSuffix(strings.TrimRight(line, ":() "), strings.TrimRight(want.Version, ":() ")) {
			t.Errorf("it is taken for the requirement %+v", want)
		}
	})
}
