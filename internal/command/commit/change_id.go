package commit

import (
	"context"
	"crypto/rand"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// takeChangeID returns the Change-Id of a tree's commit, or "". One that the user has typed goes to the first
// commit that has none, as Gerrit would take two commits with it for one change.
func (c *committer) takeChangeID(ctx context.Context, t *commitTree) changeid.Line {
	if t.changeID != "" {
		return t.changeID
	}
	if typed := c.typedID; typed != "" && !c.isAmendedID(typed) {
		c.typedID = ""
		return typed
	}
	repo, isGit := git.From(t.repo)
	if !isGit || !c.isUnderReview(t) || isToBeSquashed(c.messageFor(t)) {
		return ""
	}
	return repo.NewChangeID(ctx, rand.Text())
}

func (c *committer) isAmendedID(line changeid.Line) bool {
	for _, t := range c.trees {
		if t.changeID.ID() == line.ID() {
			return true
		}
	}
	return false
}

func (c *committer) isUnderReview(t *commitTree) bool {
	if t.component != nil {
		return t.component.Review().IsRequired
	}
	review, _ := c.guide.OwnReview(c.survey.Root)
	return review.IsRequired
}

// isToBeSquashed reports whether git rebase will fold the commit into another, which has its own id.
func isToBeSquashed(message string) bool {
	return strings.HasPrefix(message, "fixup! ") || strings.HasPrefix(message, "squash! ")
}
