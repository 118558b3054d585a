package resolver

import (
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// settleRevision takes the commit that the version has now, unless the candidate keeps its pin.
func (found *contents) settleRevision(_ context.Context, c *candidate, _ *repository, now offer) {
	if c.pin == "" {
		found.revision = now.commit
	} else if now.commit != "" && now.commit != c.pin && !now.isBranch {
		found.warnings = append(found.warnings, fmt.Sprintf("%s keeps its pin %s, though the tag %s is at %s: one of the two has moved\nto take the tag: git scmproj update %s",
			c, c.pin.Short(), now.ref, now.commit.Short(), refusal.Word(c.of.name)))
	}
}
