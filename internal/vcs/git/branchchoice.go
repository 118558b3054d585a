package git

import (
	"cmp"
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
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

func isBranchName(name string) bool {
	return gitref.ValidName(name) && name != "HEAD" && name[0] != '-'
}

// followedBranch returns the remote's branch that from stands for, and its tip when last fetched.
func (r *Repository) followedBranch(ctx context.Context, from vcs.Source) (string, vcs.Revision, error) {
	for _, url := range []string{from.URL, ""} {
		remote, err := r.remoteAt(ctx, url)
		if err != nil {
			return "", "", err
		}
		names := branchMeanings(from.Branch)
		if _, err := r.lookUp(ctx, remote, from.Branch); followsDefault(from) || from.BranchOptional && isUnknown(err) {
			name, err := r.defaultBranch(ctx, remote)
			if err != nil {
				return "", "", err
			}
			names = []string{name}
		}
		for _, name := range names {
			if tip, err := r.ref(ctx, remote.branches()+name); err != nil || tip != "" {
				return name, tip, err
			}
		}
	}
	return "", "", nil
}

// branchesElsewhere lists the branches that other worktrees have checked out, or are rebasing.
func (r *Repository) branchesElsewhere(ctx context.Context, current string) ([]string, error) {
	gitDirs := r.allGitDirs()
	if len(gitDirs) == 1 {
		return nil, nil
	}
	var taken []string
	var err error
	for _, other := range r.Worktrees() {
		if other.GitDir == files.RealPath(r.gitDir) {
			continue
		}
		at, failure := r.system.OpenWorktree(other).Position(ctx)
		if err = cmp.Or(err, failure); at.Branch != "" && at.Branch != current {
			taken = append(taken, at.Branch)
		}
	}
	for _, dir := range gitDirs {
		for _, note := range []string{"rebase-merge/head-name", "rebase-apply/head-name", "BISECT_START"} {
			if data, err := os.ReadFile(filepath.Join(dir, note)); err == nil {
				taken = append(taken, strings.TrimPrefix(strings.TrimSpace(string(data)), branchRefs))
			}
		}
	}
	return taken, err
}

// IsCheckedOutElsewhere reports whether another worktree has a branch checked out, or may have.
func (r *Repository) IsCheckedOutElsewhere(ctx context.Context, branch string) bool {
	taken, err := r.branchesElsewhere(ctx, "")
	return err != nil || slices.Contains(taken, branch)
}

// rescueName returns a new branch's name if leaving from for to would leave unpublished commits
// with none, and else "". On a branch, that can only be leftOut: see vcs.Goal.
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
