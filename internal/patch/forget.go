package patch

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/wire"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// Forgotten is the result of Forget.
type Forgotten struct {
	Subject
	DryRun bool   `json:"dryRun"`
	Patch  string `json:"patch,omitempty"`
	Remote string `json:"remote,omitempty"`
}

// Forget stops following a patch, and drops it if it came as a file; or it stops watching a fork. It
// uses no network, and changes no tree and no branch.
func (s *Session) Forget(ctx context.Context, component, patch, remote string) (*Forgotten, error) {
	c, err := s.one(ctx, component)
	if err != nil {
		return nil, err
	}
	if patch = strings.TrimPrefix(patch, library.Prefix); patch != "" {
		err = c.forgetPatch(ctx, patch)
	} else {
		err = c.forgetFork(ctx, remote)
	}
	if err != nil {
		return nil, err
	}
	return &Forgotten{Subject: c.subject(), DryRun: s.DryRun, Patch: patch, Remote: repourl.Mask(remote)}, nil
}

func (c *component) forgetPatch(ctx context.Context, label string) error {
	bundled, _, err := wire.Bundled(ctx, c.repo)
	if err != nil {
		return err
	}
	name, tip, _ := strings.Cut(label, "@")
	bundled = slices.DeleteFunc(bundled, func(branch wire.BundleBranch) bool {
		return branch.Branch != library.Prefix+name || !strings.HasPrefix(string(branch.Tip), tip)
	})
	held, isHeld := c.ledger.Held[name]
	if isHeld = isHeld && strings.HasPrefix(string(held.Tip), tip); !isHeld && len(bundled) == 0 {
		return refusal.New("you neither follow a patch "+label+" in "+c.label()+", nor have it from a file",
			"to take notices out of the inbox: "+c.command("patch inbox", "--clear"))
	}
	if c.session.DryRun {
		return nil
	}
	for _, branch := range bundled {
		if err := wire.DropBundled(ctx, c.repo, branch); err != nil {
			return err
		}
	}
	if !isHeld {
		return nil
	}
	return c.remember(func(l *ledger.Ledger) { delete(l.Held, name) })
}

func (c *component) forgetFork(ctx context.Context, remote string) error {
	fork, err := c.fork(ctx, remote)
	switch {
	case err != nil:
		return err
	case fork != "" && repourl.Same(fork, c.subscription.Remote):
		return refusal.New("your subscription sends to that fork", "first: "+c.command("subscribe", "--remote", ""))
	case !c.ledger.Unwatch(fork):
		next := "it watches no fork"
		if len(c.ledger.Forks) > 0 {
			next = "it watches " + refusal.List(c.ledger.Forks)
		}
		return refusal.New(c.label()+" does not watch "+remote, next)
	}
	return c.remember(func(l *ledger.Ledger) { l.Unwatch(fork) })
}
