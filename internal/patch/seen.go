package patch

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// seenKey stands in the ledger for a patch's tip that the user was shown.
func seenKey(p *library.Patch) string { return patchKey("seen", p) }

// isUnseen reports whether a patch's tip lies in a fork, and no command has shown it to the user. That it
// was downloaded says nothing: every command downloads all patches.
func (c *component) isUnseen(p *library.Patch) bool {
	isInFork := p.Source != "" && p.Source != c.lib.URL && p.Source != library.ByFile
	return isInFork && !c.ledger.Seen[seenKey(p)] && (p.Held == nil || p.Held.Tip != p.Tip)
}

func (c *component) markSeen(p *library.Patch) error {
	if p == nil || !c.isUnseen(p) {
		return nil
	}
	return c.remember(func(l *ledger.Ledger) { l.Seen[seenKey(p)] = true })
}

// checkSeen keeps a fork's owner from slipping in a commit between a review and what follows it. It
// stops a command once. A dry run remembers nothing, so it stops each time.
func (c *component) checkSeen(p *library.Patch) error {
	if !c.isUnseen(p) {
		return nil
	}
	summary := "the patch " + p.Label + " has changed in " + repourl.Mask(p.Source) + " since you last looked"
	read := "read it: " + c.git("log -p", p.Tip.Short(), "--not", "--remotes")
	then := "then run this command again"
	if c.session.DryRun {
		then = "without --dry-run the command stops here once, and continues when you run it again"
	}
	return cmp.Or[error](c.markSeen(p), refusal.New(summary, read+"\n"+then))
}

// shownNotices is notices for a caller that shows them all.
func (c *component) shownNotices(ctx context.Context, all bool) ([]Notice, error) {
	notices, err := c.notices(ctx, all)
	for _, notice := range notices {
		err = cmp.Or(err, c.markSeen(notice.patch))
	}
	return notices, err
}
