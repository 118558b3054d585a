package git

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

const rescuePrefix = "scmproj/saved/"

// A branchChoice decides on which branch a move ends.
type branchChoice struct {
	repo  *Repository
	goal  vcs.Goal
	local map[string]vcs.Revision
	// taken holds the branches that other worktrees have checked out.
	taken []string
	// followed is the remote's branch, or "" if a tag is followed. remoteTip is where it was.
	followed  string
	remoteTip vcs.Revision
}

func (r *Repository) newBranchChoice(ctx context.Context, goal vcs.Goal, current string) (c branchChoice, err error) {
	c = branchChoice{repo: r, goal: goal}
	if c.local, err = r.userBranches(ctx); err == nil {
		c.taken, err = r.branchesElsewhere(ctx, current)
	}
	return c, err
}

// chooseBranch fills in m.To.Branch, m.BranchWas and m.Upstream.
func (r *Repository) chooseBranch(ctx context.Context, goal vcs.Goal, m *vcs.Move) error {
	c, err := r.newBranchChoice(ctx, goal, m.From.Branch)
	if err != nil {
		return err
	}
	if c.followed, c.remoteTip, err = r.followedBranch(ctx, goal.Source); err != nil {
		return err
	}
	if m.To.Branch, err = c.pick(ctx, m.From.Branch); err != nil || m.To.Branch == "" {
		return err
	}
	m.BranchWas = c.local[m.To.Branch]
	if m.To.Branch != c.followed {
		return nil
	}
	config, err := r.OwnSettings(ctx)
	if config.Get("branch."+c.followed+".merge") == "" {
		m.Upstream = c.followed
	}
	return err
}

func (c branchChoice) pick(ctx context.Context, current string) (string, error) {
	switch named := c.goal.Branch; {
	case named != "":
		return named, c.checkNamed(named)
	case c.goal.Detach:
		return "", nil
	case c.goal.IsOffDefault && c.repo.isLinkedWorktree():
		for _, name := range append(slices.Collect(maps.Keys(c.local)), c.followed) {
			if name != c.goal.Prefer && name != current {
				c.taken = append(c.taken, name)
			}
		}
	}
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(c.local)), func(name string) bool { return strings.HasPrefix(name, rescuePrefix) })
	for _, name := range slices.Concat([]string{c.goal.Prefer, current, c.followed}, others) {
		if c.local[name] == c.goal.Revision && !slices.Contains(c.taken, name) && !slices.Contains(c.goal.Avoid, name) && isBranchName(name) {
			return name, nil
		}
	}
	if c.followed == c.goal.Spare || c.checkNamed(c.followed) != nil {
		return "", nil
	}
	if onRemote, err := c.repo.Contains(ctx, c.remoteTip, c.goal.Revision); !onRemote {
		return "", err
	}
	if dropped, err := c.repo.Unpublished(ctx, c.local[c.followed]); err != nil || dropped > 0 {
		return "", err
	}
	return c.followed, nil
}

// A branchError says why a tree cannot be put on a branch.
type branchError struct{ branch, why string }

func (e branchError) Error() string { return "cannot use the branch " + e.branch + ": " + e.why }

func (c branchChoice) checkNamed(name string) error {
	switch {
	case !isBranchName(name):
		return branchError{name, "git does not allow that name"}
	case slices.Contains(c.taken, name):
		return branchError{name, "another worktree has it checked out"}
	case clashesWithRef(name, c.local):
		return branchError{name, "its name lies above or below another branch's"}
	}
	return nil
}

// rescueName returns the name for a new branch if a move between two positions would leave unpublished commits on
// no branch, and else "". A move that starts on a branch can only leave leftOut so: see vcs.Goal.
func (r *Repository) rescueName(ctx context.Context, from, to vcs.Position, leftOut vcs.Revision) (string, error) {
	atRisk := leftOut
	if atRisk == "" && from.Branch == "" {
		atRisk = from.Revision
	}
	if atRisk == "" || from.Revision == to.Revision {
		return "", nil
	}
	local, err := r.userBranches(ctx)
	if err != nil {
		return "", err
	}
	known, err := r.publishedTips(ctx)
	if err != nil {
		return "", err
	}
	for name, tip := range local {
		if name != to.Branch {
			known = append(known, tip)
		}
	}
	if n, err := r.countOutside(ctx, []vcs.Revision{atRisk}, append(known, to.Revision)); n == 0 {
		return "", err
	}
	base := rescuePrefix + from.Revision.Short()
	if clashesWithRef(base, local) {
		base = strings.ReplaceAll(base, "/", "-")
	}
	name := base
	for n := 2; local[name] != ""; n++ {
		name = base + "-" + strconv.Itoa(n)
	}
	return name, nil
}

// CheckBranch says why the tree cannot be put on a branch of that name, or returns nil.
func (r *Repository) CheckBranch(ctx context.Context, name string) error {
	at, err := r.Position(ctx)
	if err != nil {
		return err
	}
	c, err := r.newBranchChoice(ctx, vcs.Goal{}, at.Branch)
	if err != nil {
		return err
	}
	return c.checkNamed(name)
}
