package cli

import (
	"cmp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// printPlacements says which components were put on another branch.
func (inv *invocation) printPlacements(placements []*topics.Placement) {
	verb := "put on"
	if inv.dryRun {
		verb = "would be put on"
	}
	for _, p := range placements {
		text := p.Path + ": " + verb + " the branch " + p.Branch + ", from " + cmp.Or(p.From, "a detached HEAD")
		inv.console.Note(strings.Join(append([]string{text}, p.Notes...), "\n"))
	}
}
