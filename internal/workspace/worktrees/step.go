package worktrees

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A Step adds a worktree or removes one. Either way the worktree only travels between its place and a slot.
type Step struct {
	// Dir starts at the outermost root, and may lead out of it. Name is git's for the worktree.
	Dir     string     `json:"dir"`
	Name    string     `json:"name"`
	Slot    state.Slot `json:"slot"`
	Removes bool       `json:"removes,omitempty"`
	// Force lets uncommitted files go to the slot.
	Force bool `json:"force,omitempty"`
}

// NewStep makes an empty step.
func NewStep() journal.Step { return &Step{} }

func (*Step) Kind() string    { return "worktree" }
func (*Step) Subject() string { return "." }

// Reach takes in the branches of the root and of each component, as the worktree has one of each checked out.
func (*Step) Reach() journal.Reach { return journal.AllCheckouts }

// Waiting implements journal.Waiter.
func (s *Step) Waiting() state.Slot { return s.Slot }

func (s *Step) Verb() string {
	if s.Removes {
		return "removed the worktree " + s.Dir + " of"
	}
	return "added the worktree " + s.Dir + " to"
}

// Report implements journal.Reporter.
func (s *Step) Report(site *journal.Site, direction journal.Direction, dryRun bool) string {
	is, outcome := " is ", "back."
	if dryRun {
		is = " would be "
	}
	if s.Removes == (direction == journal.Forward) {
		outcome = "removed."
	}
	return "The worktree " + fromTop(site, s.Dir) + is + outcome
}

func (s *Step) Do(ctx context.Context, site *journal.Site) error {
	if s.Removes {
		return s.leave(ctx, site, vcs.Outdated("the worktree was worked in"))
	}
	return s.arrive(ctx, site, vcs.Outdated("something was put at "+s.Dir))
}

func (s *Step) Revert(ctx context.Context, site *journal.Site) error {
	if s.Removes {
		return s.arrive(ctx, site, vcs.ErrNewerWork)
	}
	return s.leave(ctx, site, vcs.ErrNewerWork)
}

func (s *Step) Obstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return s.obstacles(ctx, site, !s.Removes)
}

func (s *Step) RedoObstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return s.obstacles(ctx, site, s.Removes)
}

func (s *Step) obstacles(ctx context.Context, site *journal.Site, leaves bool) (obstacles []vcs.Obstacle, err error) {
	sibling, isThere := s.find(site)
	if !leaves {
		away, err := AwayFile.Read(site.State.SlotPath(s.Slot))
		if away.Dir == "" && !isThere && err == nil {
			err = refusal.New("the worktree has been deleted since", "make it anew: git scmproj worktree add "+refusal.Word(fromTop(site, s.Dir)))
		}
		return away.inTheWay(site, s.Slot), err
	}
	if !isThere {
		return nil, nil
	}
	findings, err := sibling.Work(ctx, site)
	for _, found := range Blocking(findings, s.Force) {
		obstacles = append(obstacles, vcs.Obstacle{Problem: ToTop(site, found.Dir) + " would be taken away, and " + found.Problem})
	}
	return obstacles, err
}

// Blocking returns the findings that keep a worktree from being removed.
func Blocking(findings []Finding, force bool) []Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(found Finding) bool { return force && found.IsFiles })
}

func (s *Step) find(site *journal.Site) (Sibling, bool) {
	siblings := Of(site)
	i := slices.IndexFunc(siblings, func(sibling Sibling) bool { return sibling.Name == s.Name && sibling.Dir == fromTop(site, s.Dir) })
	if i < 0 {
		return Sibling{}, false
	}
	return siblings[i], true
}

func (s *Step) arrive(ctx context.Context, site *journal.Site, ifBlocked error) error {
	away, err := AwayFile.Read(site.State.SlotPath(s.Slot))
	if away.Dir == "" {
		return err
	}
	if len(away.inTheWay(site, s.Slot)) > 0 {
		return ifBlocked
	}
	return away.bringBack(ctx, site, s.Slot)
}

func (s *Step) leave(ctx context.Context, site *journal.Site, ifBlocked error) error {
	away, err := AwayFile.Read(site.State.SlotPath(s.Slot))
	if err != nil {
		return err
	}
	// The files leave first and come back last. While they are in their place, they may have been worked on.
	if sibling, isThere := s.find(site); isThere && (away.Dir == "" || sibling.IsPresent()) {
		findings, err := sibling.Work(ctx, site)
		if err != nil || len(Blocking(findings, s.Force)) > 0 {
			return cmp.Or(err, ifBlocked)
		}
		if away, err = sibling.describe(ctx, site, s.Slot, findings); err != nil || ctx.Err() != nil {
			return cmp.Or(err, context.Cause(ctx))
		}
		if err := away.write(site, s.Slot); err != nil {
			return err
		}
	}
	return away.putAway(ctx, site, s.Slot)
}

// describe returns the note for putting the worktree away, and keeps from git gc what it has staged.
func (s Sibling) describe(ctx context.Context, site *journal.Site, slot state.Slot, findings []Finding) (Away, error) {
	away := Away{Dir: ToTop(site, s.Dir), HasFiles: s.IsPresent()}
	loans, err := s.loans(site)
	if err != nil {
		return away, err
	}
	for _, loan := range append(loans, s.Worktree) {
		away.GitDirs = append(away.GitDirs, ToTop(site, loan.GitDir))
		if len(findings) > 0 {
			if err := git.SystemAmong(site.Systems).OpenWorktree(loan).KeepStaged(ctx, keyOf(slot)); err != nil {
				return away, err
			}
		}
	}
	if len(findings) > 0 {
		away.Holds = "it holds uncommitted files"
		return away, nil
	}
	ignored, err := s.ignored(ctx, site)
	away.Holds, away.OnlyIgnored = ignored.Reason()
	return away, err
}

// Abandon deletes a new worktree that was rolled back, and so was never the user's.
func (s *Step) Abandon(site *journal.Site) {
	if away, _ := AwayFile.Read(site.State.SlotPath(s.Slot)); away.Holds == "" || away.OnlyIgnored {
		// What is left goes with the next gc.
		_ = site.StateDoor().RemoveAll(string(s.Slot))
	}
}
