package pinlist_test

import (
	"testing"

	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
)

func TestRemoveTakesOnlyOurList(t *testing.T) {
	t.Parallel()
	const ours = "Pins:\n  net 1234567 -> 89abcde\n  my ui added at 89abcde\n  io removed"
	const quoted = "Pins:\n  engine 7654321 -> edcba98"
	for name, test := range map[string]struct{ message, want string }{
		"every kind of line":  {"Fix\n\n" + ours, "Fix"},
		"Bazaar's ids":        {"Fix\n\nPins:\n  net a1b2-c3d4 -> e5f6-a7b8", "Fix"},
		"words right below":   {"Fix\n\n" + ours + "\nSee the log.", "Fix\n\nSee the log."},
		"a quoted list above": {"Fix\n\n" + quoted + "\n\n" + ours, "Fix\n\n" + quoted},
		"versions":            {"Fix\n\nPins:\n  numpy 1.26.40 -> 2.0.100", "Fix\n\nPins:\n  numpy 1.26.40 -> 2.0.100"},
		"a sentence":          {"Fix\n\nPins:\n  one added at connector", "Fix\n\nPins:\n  one added at connector"},
		"only a removal":      {"Fix\n\nPins:\n  net removed", "Fix"},
		"a part removed":      {"Fix\n\n" + ours + "\n\nPins:\n  J4 header removed", "Fix\n\nPins:\n  J4 header removed"},
		"the subject":         {ours, ours},
	} {
		if got := pinlist.Remove(test.message); got != test.want {
			t.Errorf("%s: %q is left, want %q", name, got, test.want)
		}
	}
}
