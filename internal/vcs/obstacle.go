package vcs

import (
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
)

// An Obstacle is something that the user has done since a change, and that keeps it from being undone
// or redone.
type Obstacle struct {
	Problem string
	Remedy  Remedy
	// Submodule, if set, is the path of the one that the obstacle lies in.
	Submodule string
	// Path is the file to stash or move away. It is empty for the changed file or tree itself.
	Path string
	// Now is where HEAD or a branch is, and Want where it has to return to.
	Now, Want Position
	// Absorbed lists, inner ones first, the submodules at and below Path whose repositories lie elsewhere.
	Absorbed []Absorbed
}

// Absorbed is a submodule's directory and its repository, by their paths from an Obstacle's.
type Absorbed struct{ Dir, GitDir string }

// Edited is the obstacle of a file that was changed.
func Edited(path string) Obstacle {
	return Obstacle{Problem: path + " has changed since", Remedy: Stash, Path: path}
}

// EditedUnseen is the obstacle of a file that was changed only in what git leaves out when it stores it.
func EditedUnseen(path string) Obstacle {
	return Obstacle{Problem: path + " has changed since, in a way that git does not store", Remedy: MoveAwayAndRestore, Path: path}
}

// Unfinished is the obstacle of an operation that Repository.Underway named.
func Unfinished(operation string) Obstacle {
	return Obstacle{Problem: SayUnderway(operation), Remedy: FinishUnderway}
}

// OtherHead is the obstacle of a tree that has something else checked out than it should.
func OtherHead(now, want Position) Obstacle {
	obstacle := Obstacle{Problem: "it has moved to " + now.Revision.Short() + " since", Remedy: ReturnHead, Now: now, Want: want}
	switch now.Branch {
	case want.Branch:
	case "":
		obstacle.Problem = "HEAD is now detached at " + now.Revision.Short()
	default:
		obstacle.Problem = "the branch " + now.Branch + " is now checked out"
	}
	return obstacle
}

// MovedBranch is the obstacle of a branch that is not at want, in a tree that is on the branch current.
func MovedBranch(branch string, tip, want Revision, current string) Obstacle {
	obstacle := Obstacle{
		Problem: "the branch " + branch + " has moved since", Remedy: ReturnBranch,
		Now: Position{Revision: tip, Branch: branch}, Want: Position{Revision: want, Branch: branch},
	}
	if branch == current && want != "" {
		obstacle.Remedy = ReturnHead
	}
	return obstacle
}

// SubmoduleWork is the error of a move that the user's work inside submodules stands in the way of.
type SubmoduleWork []Obstacle

func (w SubmoduleWork) Error() string { return strings.Join(slices.Compact(Problems(w)), "\n") }

func (SubmoduleWork) Unwrap() error { return ErrNewerWork }

// In returns the work as the repository sees it that has the one which reported it at submodule.
func (w SubmoduleWork) In(submodule string) SubmoduleWork {
	outer := slices.Clone(w)
	for i := range outer {
		outer[i].Submodule = path.Join(submodule, outer[i].Submodule)
	}
	return outer
}

// Refusal says what to type about the work, for a user who finds the outermost tree at dir.
func (w SubmoduleWork) Refusal(dir string) error {
	return refusal.New(w.Error(), Remedies(meta.Git, dir, w)+"\nthen run this command again")
}

// Problems words each obstacle.
func Problems(obstacles []Obstacle) []string {
	problems := make([]string, len(obstacles))
	for i, obstacle := range obstacles {
		if problems[i] = obstacle.Problem; obstacle.Submodule != "" {
			problems[i] = "in the submodule " + obstacle.Submodule + ", " + obstacle.Problem
		}
	}
	return problems
}
