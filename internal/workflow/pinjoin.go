package workflow

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/merge"
)

const orKeepMine = "\nor keep your pin for now, with a reminder of theirs: git scmproj pull --keep"

// A pinClash is one pin that both sides moved, in a component that has both revisions.
type pinClash struct {
	*engine.Component
	keeper             *pinKeeper
	join               *JoinedPin
	base, mine, theirs vcs.Revision
	// rebasing is set when the commits that hold the user's pins are being rewritten. Only then may the
	// pinned commits be: a merge keeps the old pins in the project's history, for ever.
	rebasing bool
}

// joinPin returns a revision with the work of both sides.
func (k *pinKeeper) joinPin(ctx context.Context, project *engine.Project, conflict merge.Conflict, rebasing bool) (vcs.Revision, error) {
	c := k.today[project.ID.Child(conflict.Name)]
	if c == nil || c.Repo == nil {
		if k.keepMine {
			k.drop(project, conflict)
			return conflict.This, nil
		}
		return "", refusal.New("it is not checked out, so the two cannot be joined", "first: git scmproj checkout "+refusal.Word(conflict.Name)+orKeepMine)
	}
	clash := &pinClash{Component: c, keeper: k, join: k.joinOf(c, conflict), base: conflict.Base, mine: conflict.This, theirs: conflict.Other, rebasing: rebasing}
	if err := clash.fetch(ctx); err != nil && !k.keepMine {
		return "", err
	}
	pin, err := clash.obvious(ctx)
	if k.keepMine && (pin == "" || err != nil) {
		k.drop(project, conflict)
		k.noting.Lock()
		defer k.noting.Unlock()
		delete(k.joins, c.ID)
		return conflict.This, nil
	}
	if pin == "" && err == nil {
		pin, err = clash.combine(ctx)
	}
	clash.join.Mine, clash.join.Pin, clash.join.became[clash.mine] = clash.mine, pin, pin
	return pin, err
}

func (k *pinKeeper) joinOf(c *engine.Component, first merge.Conflict) *JoinedPin {
	k.noting.Lock()
	defer k.noting.Unlock()
	if k.joins[c.ID] == nil {
		k.joins[c.ID] = &JoinedPin{Path: c.Path, Theirs: first.Other, became: map[vcs.Revision]vcs.Revision{first.Base: first.Other}}
	}
	return k.joins[c.ID]
}

func (c *pinClash) fetch(ctx context.Context) error {
	for _, pin := range []vcs.Revision{c.theirs, c.mine} {
		_, err := c.Repo.Resolve(ctx, string(pin))
		if errors.Is(err, vcs.ErrUnknownRevision) {
			if err = c.keeper.w.CheckURL(ctx, c.Component); err == nil {
				_, err = c.Repo.Fetch(ctx, c.Source, string(pin))
			}
		}
		if errors.Is(err, vcs.ErrUnknownRevision) {
			return refusal.New("no remote has "+pin.Short(), "it was likely never published; its author should run: git scmproj publish"+orKeepMine)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// obvious returns a revision that is here already and holds the work of both, or "".
func (c *pinClash) obvious(ctx context.Context) (vcs.Revision, error) {
	if heir := c.join.became[c.mine]; heir != "" && c.rebasing {
		return heir, nil
	}
	mineBack, theirsBack, err := c.wentBack(ctx)
	if err != nil || mineBack || theirsBack {
		return "", err
	}
	if contains, err := c.Repo.Contains(ctx, c.mine, c.theirs); contains || err != nil {
		return c.mine, err
	}
	if landed, err := c.Repo.Landed(ctx, c.mine, c.base, c.theirs); landed || err != nil {
		return c.theirs, err
	}
	return c.joinedByHand(ctx)
}

// wentBack says which side took the pin to an earlier commit. That is a change which ancestry would undo.
func (c *pinClash) wentBack(ctx context.Context) (mine, theirs bool, err error) {
	if c.base == "" {
		return false, false, nil
	}
	if mine, err = c.Repo.Contains(ctx, c.base, c.mine); err == nil {
		theirs, err = c.Repo.Contains(ctx, c.base, c.theirs)
	}
	return mine, theirs, err
}

// joinedByHand returns HEAD if the user has merged or rebased there, as after a refusal. A commit whose
// conflicts were settled has another patch, so only its subject tells it.
func (c *pinClash) joinedByHand(ctx context.Context) (vcs.Revision, error) {
	at, err := c.Repo.Position(ctx)
	if err != nil || c.Repo.Underway(ctx) != "" {
		return "", err
	}
	if contains, err := c.Repo.Contains(ctx, at.Revision, c.theirs); !contains {
		return "", err
	}
	held, err := c.Repo.Log(ctx, at.Revision, c.join.Theirs)
	if err != nil {
		return "", err
	}
	wanted, err := c.Repo.Log(ctx, c.mine, c.base, c.theirs)
	for _, commit := range wanted {
		i := slices.IndexFunc(held, func(other vcs.Commit) bool { return other.Subject == commit.Subject })
		if i < 0 {
			return "", err
		}
		held = slices.Delete(held, i, i+1)
	}
	return at.Revision, err
}

// combine rebases the user's commits on the incoming pin, or merges the two.
func (c *pinClash) combine(ctx context.Context) (vcs.Revision, error) {
	own, err := c.Repo.Log(ctx, c.mine, c.base, c.theirs)
	if err != nil {
		return "", err
	}
	unpublished, err := c.Repo.Unpublished(ctx, c.mine)
	if err != nil {
		return "", err
	}
	mineBack, theirsBack, err := c.wentBack(ctx)
	if err != nil {
		return "", err
	}
	join := vcs.Reconciliation{
		Tip: c.mine, Base: c.base, Other: c.theirs, Rebase: c.rebasing && unpublished >= len(own),
		Message: mergeMessage(c.theirs),
	}
	if mineBack || theirsBack && !join.Rebase {
		return "", refusal.New(
			fmt.Sprintf("from %s, you took it to %s and they to %s; one of those is a step back, so no merge holds both", c.base.Short(), c.mine.Short(), c.theirs.Short()),
			"keep your pin, with a reminder of theirs, and then choose: git scmproj pull --keep")
	}
	pin, rebased, err := c.keeper.reconcile(ctx, c.Sub, c.Repo, join)
	if _, isConflict := errors.AsType[*vcs.ConflictError](err); isConflict && join.Rebase && !theirsBack {
		// A merge may get by, and is the better one to do by hand: it keeps the commits that are pinned.
		join.Rebase = false
		pin, rebased, err = c.keeper.reconcile(ctx, c.Sub, c.Repo, join)
	}
	if c.join.how = engine.Merged; rebased {
		c.join.how = engine.Rebased
	}
	if conflict, ok := errors.AsType[*vcs.ConflictError](err); ok {
		// The user has never seen the heirs of their earlier pins.
		byHand := strings.ReplaceAll(conflict.ByHand, c.theirs.Short(), c.join.Theirs.Short())
		return "", refusal.New(
			fmt.Sprintf("your %s conflicts with their %s in %s", c.mine.Short(), c.join.Theirs.Short(), refusal.List(conflict.Paths)),
			"settle it by hand, and commit: "+inDir(c.keeper.w, c.Path, byHand)+"\nthen run this command again"+orKeepMine)
	}
	return pin, err
}

func mergeMessage(pin vcs.Revision) string { return "Merge the pinned revision " + pin.Short() }
