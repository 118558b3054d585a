package integrate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/merge"
)

// errNeedsNewPin reports two pins that NoNewPins does not allow to be joined.
var errNeedsNewPin = errors.New("neither pin holds the work of the other")

// A pinClash is one pin that both sides moved, in a component that is checked out.
type pinClash struct {
	*Component
	joiner             *Joiner
	join               *JoinedPin
	base, mine, theirs vcs.Revision
	// last is the pin in the newest of the user's commits, if it has one.
	last vcs.Revision
	// rebasing is set when the commits that hold the user's pins are being rewritten. Only then may the
	// pinned commits be: a merge keeps the old pins in the project's history, for ever.
	rebasing bool
}

// choosePin returns the pin for a conflict row of the table, and "" if one side deleted the component.
func (j *Joiner) choosePin(ctx context.Context, project *Project, conflict merge.Conflict, last vcs.Revision, rebasing bool) (vcs.Revision, error) {
	c := project.Components[conflict.Name]
	isDeleted := conflict.This == "" || conflict.Other == ""
	if !isDeleted && c != nil && c.Repo != nil {
		clash := &pinClash{
			Component: c, joiner: j, join: j.recordOf(c, conflict),
			base: conflict.Base, mine: conflict.This, theirs: conflict.Other, last: last, rebasing: rebasing,
		}
		pin, err := clash.resolve(ctx)
		if _, isCarried := j.CarriedTo(c.ID, pin); pin != "" && err == nil && !isCarried {
			err = clash.noteWithdrawn(ctx, pin)
		}
		if pin != "" && err == nil {
			clash.join.Mine, clash.join.Pin, clash.join.steps = clash.mine, pin, append(clash.join.steps, pinStep{clash.mine, pin})
			if vcs.Reaches(ctx, c.Repo, last, clash.mine) && clash.replays() {
				// The last pin may be a merge's, which the rebase leaves out. It is replaced all the same.
				clash.join.Mine = last
			}
			j.note(c.ID, clash.join)
			return pin, nil
		}
		j.note(c.ID, nil)
		if err != nil && j.policy != KeepMyPins {
			return "", err
		}
	}
	switch {
	case j.policy == NoNewPins:
		return "", errNeedsNewPin
	case j.policy == KeepMyPins || isDeleted:
		return conflict.Kept(), j.drop(ctx, project, conflict)
	default:
		return "", refusal.New("it is not checked out, so the two cannot be merged", "first: git scmproj checkout "+refusal.Word(conflict.Name)+"\nor "+j.keepOnePin)
	}
}

// recordOf goes on with the component's record while a rebase meets the user's pins one after another:
// then the other side is what the last one became.
func (j *Joiner) recordOf(c *Component, conflict merge.Conflict) *JoinedPin {
	j.mu.Lock()
	defer j.mu.Unlock()
	if join := j.joins[c.ID]; join != nil && join.steps != nil && join.Pin == conflict.Other {
		return join
	}
	return &JoinedPin{Path: c.Path, Theirs: conflict.Other, steps: []pinStep{{conflict.Base, conflict.Other}}}
}

// resolve returns a revision with the work of both sides, or "" if the policy forbids making one.
func (c *pinClash) resolve(ctx context.Context) (vcs.Revision, error) {
	if err := c.fetch(ctx, "\nor "+c.joiner.keepOnePin, c.theirs, c.mine); err != nil && c.joiner.policy != KeepMyPins {
		return "", err
	}
	if i := slices.IndexFunc(c.join.steps, func(step pinStep) bool { return step.was == c.mine }); i >= 0 && c.rebasing {
		return c.join.steps[i].became, nil
	}
	if err := c.rewind(ctx); err != nil {
		return "", err
	}
	pin, err := c.joinBoth(ctx)
	if err != nil && c.isAbandoned(ctx) {
		// Work that the user has since replaced is not worth a conflict. That commit of theirs moves no pin.
		c.joiner.forgetHalts(c.ID)
		return c.theirs, nil
	}
	return pin, err
}

// rewind starts from the newest of the user's earlier pins that mine is built on. After an amend or a reset
// that is not the last one, and building on what the last one became would bring back what they took out.
func (c *pinClash) rewind(ctx context.Context) error {
	if len(c.join.steps) == 1 {
		return nil
	}
	for _, step := range slices.Backward(c.join.steps) {
		c.base, c.theirs = step.was, step.became
		if contains, err := c.Repo.Contains(ctx, c.mine, step.was); contains || err != nil {
			return err
		}
	}
	return nil
}

// isAbandoned reports whether a later commit of the user's pins something that is not built on mine.
func (c *pinClash) isAbandoned(ctx context.Context) bool {
	if !c.rebasing || c.last == "" || c.last == c.mine {
		return false
	}
	contains, err := c.Repo.Contains(ctx, c.last, c.mine)
	return !contains && err == nil && ctx.Err() == nil
}

func (c *pinClash) joinBoth(ctx context.Context) (vcs.Revision, error) {
	if pin, err := c.carry(ctx); pin != "" || err != nil {
		return pin, err
	}
	mineBack, err := workspace.WentBack(ctx, c.Repo, c.base, c.mine)
	if err != nil {
		return "", err
	}
	theirsBack, err := workspace.WentBack(ctx, c.Repo, c.base, c.theirs)
	if err != nil {
		return "", err
	}
	if !mineBack && !theirsBack {
		if pin, err := c.existing(ctx); pin != "" || err != nil {
			return pin, err
		}
	}
	switch {
	case c.joiner.policy != JoinPins:
		return "", nil
	case mineBack:
		return "", c.stepBack()
	default:
		return c.combine(ctx, theirsBack)
	}
}

// existing returns a revision that is here already and holds the work of both, or "". That may be HEAD,
// where the user has merged or rebased after a refusal.
func (c *pinClash) existing(ctx context.Context) (vcs.Revision, error) {
	if contains, err := c.Repo.Contains(ctx, c.mine, c.theirs); contains || err != nil {
		return c.mine, err
	}
	if landed, err := c.Repo.Landed(ctx, c.mine, c.base, c.theirs); landed || err != nil {
		return c.theirs, err
	}
	head, err := c.headOnTheirs(ctx)
	if head == "" || c.joiner.policy == NoNewPins || c.replays() {
		return "", err
	}
	if landed, err := c.Repo.Landed(ctx, c.mine, c.base, head); !landed {
		return "", err
	}
	return head, nil
}

// headOnTheirs returns HEAD if it is at rest and contains their pin, and else "".
func (c *pinClash) headOnTheirs(ctx context.Context) (vcs.Revision, error) {
	at, err := c.Repo.Position(ctx)
	if err != nil || c.Repo.Underway(ctx) != "" {
		return "", err
	}
	if contains, err := c.Repo.Contains(ctx, at.Revision, c.theirs); !contains {
		return "", err
	}
	return at.Revision, nil
}

// combine rebases the user's commits on their pin, or merges the two.
func (c *pinClash) combine(ctx context.Context, theirsBack bool) (vcs.Revision, error) {
	request := Request{Tip: c.mine, Base: c.base, Other: c.theirs}
	if c.base == c.join.steps[0].was {
		// The project may have been pushed without the commits that it pins.
		var err error
		if request.Base, err = OwnBase(ctx, c.Repo, c.base, c.theirs); err != nil {
			return "", err
		}
	}
	if c.rebasing {
		request.Method = RebaseIfPrivate
	}
	if theirsBack && !c.replays() {
		if rebases, err := WouldRebase(ctx, c.Repo, request); err != nil {
			return "", err
		} else if !rebases {
			return "", c.stepBack()
		}
	}
	made, err := c.joinAs(ctx, request, theirsBack)
	if asHalt(err) != nil {
		return "", err
	}
	if conflict := AsConflict(err); conflict != nil {
		return "", c.explain(ctx, conflict, theirsBack)
	}
	c.join.made = made
	return made.Revision, explainLossy(err)
}

func (c *pinClash) joinAs(ctx context.Context, request Request, theirsBack bool) (Result, error) {
	if c.replays() {
		return c.replay(ctx, request)
	}
	made, err := c.joiner.Join(ctx, c.ID, c.Repo, request)
	if AsConflict(err) != nil && made.Rebased && !theirsBack {
		// A merge may get by, and is the better one to do by hand: it keeps the commits that are pinned.
		request.Method = Merge
		return c.joiner.Join(ctx, c.ID, c.Repo, request)
	}
	return made, err
}

// noteWithdrawn records what became, in pin, of the commits that either side gave up since they parted.
func (c *pinClash) noteWithdrawn(ctx context.Context, pin vcs.Revision) error {
	start, theirs := c.join.steps[0].was, c.join.Theirs
	base, err := OwnBase(ctx, c.Repo, start, theirs)
	if err != nil {
		return err
	}
	byThem, err := FindWithdrawn(ctx, c.Repo, c.mine, base, theirs)
	if err != nil {
		return err
	}
	byMe, err := FindWithdrawn(ctx, c.Repo, theirs, start, c.mine)
	if err != nil {
		return err
	}
	c.join.leftOut, c.join.notes = "", nil
	if len(byMe) > 0 {
		c.join.notes = append(c.join.notes, byMe.SayKept("your pin", c.Dir))
	}
	if pin != theirs {
		if forced, err := FindForcedAway(ctx, c.Repo, c.mine, base, theirs); err != nil {
			return err
		} else if len(forced) > 0 {
			c.join.notes = append(c.join.notes, forced.SayKept("the remote", c.Dir))
		}
	}
	if len(byThem) == 0 {
		return nil
	}
	isKept, err := c.Repo.Contains(ctx, pin, byThem.Newest())
	if isKept {
		c.join.notes = append(c.join.notes, byThem.SayKept("their pin", c.Dir))
	} else {
		c.join.leftOut, c.join.notes = byThem.Newest(), append(c.join.notes, byThem.SayLeftOut("their pin"))
	}
	return err
}

func (c *pinClash) stepBack() error {
	return refusal.New(
		fmt.Sprintf("from %s, you took it to %s and they to %s; one of those is a step back, so no merge holds both", c.base.Short(), c.mine.Short(), c.theirs.Short()),
		c.joiner.keepOnePin)
}

func (c *pinClash) explain(ctx context.Context, conflict *vcs.ConflictError, theirsBack bool) error {
	// Advise with the id that the user knows, not with the rebased copy that we made.
	conflict.ByHand = strings.ReplaceAll(conflict.ByHand, c.theirs.Short(), c.join.Theirs.Short())
	advice := Advice{
		Clash: "your " + c.mine.Short() + " conflicts with their " + c.join.Theirs.Short(),
		Dir:   c.Dir, Then: "then commit, and run this command again\nor " + c.joiner.keepOnePin,
	}
	// A rebase that settles a conflict makes other changes, so only the user can say that it replaces their pin.
	const pinHead = "git scmproj pull --keep && git scmproj commit -m MESSAGE"
	if theirsBack {
		advice.Then = "then pin the result: " + pinHead
	} else if head, _ := c.headOnTheirs(ctx); head != "" {
		conflict.ByHand = vcs.MergeCommand(c.mine)
		advice.Then = "then commit, and run this command again\nor, if you have rebased your commits there, pin those: " + pinHead
	}
	return advice.Explain(conflict)
}
