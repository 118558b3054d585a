package git

import (
	"fmt"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// workedIn is the error of a step that finds these obstacles, which were not there when it was planned.
func workedIn(obstacles []vcs.Obstacle) error {
	return vcs.Outdated("it was worked in (" + refusal.List(vcs.Problems(obstacles)) + ")")
}

func stagedSince(path string) vcs.Obstacle {
	return vcs.Obstacle{Problem: path + " has newer staged changes", Remedy: vcs.Stash, Path: path}
}

func takenByWorktree(branch string) vcs.Obstacle {
	return vcs.Obstacle{Problem: "another worktree now has the branch " + branch}
}

// newerWork is the error of a revert that these obstacles stop.
func newerWork(obstacles []vcs.Obstacle) error {
	return fmt.Errorf("%w: %s", vcs.ErrNewerWork, refusal.List(vcs.Problems(obstacles)))
}
