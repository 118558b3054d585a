package vcs

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/meta"
)

// Mover takes a working tree from one revision to another, and back.
type Mover interface {
	// Prepare works out the move to a revision that is here, and changes nothing.
	Prepare(ctx context.Context, goal Goal) (Move, Impact, error)
	// CheckSavable returns the refusal that Save would, and stores nothing.
	CheckSavable(ctx context.Context, paths []string) error
	// Save stores the files at these paths, staged and on disk, byte for byte, under a new lasting
	// name. It leaves the tree as it is. It fails if it cannot store all, as for a nested repository.
	Save(ctx context.Context, paths []string) (Saved, error)
	// Unsave drops a copy whose files are in the tree as they were, or have been edited further.
	Unsave(ctx context.Context, saved Saved) error
	// Apply makes the move: it creates m.Rescue, discards the paths in m.Saved, and moves branch,
	// tree and submodules. It keeps what m needs from being pruned, and never overwrites anything else
	// of the user's, ignored files included. If the tree, its branch or a saved file is no longer as m was
	// planned on, it changes nothing and returns an *OutdatedError. It succeeds only if every file is written.
	Apply(ctx context.Context, m Move) error
	// Arrived is called once a new clone is in its place, for the user's hook.
	Arrived(ctx context.Context) error
	// Obstacles lists the newer work that keeps Revert from taking back a finished move.
	// The error is a *GoneError if one of its commits has been deleted.
	Obstacles(ctx context.Context, m Move) ([]Obstacle, error)
	// Revert takes back a move that was finished, cut short at any point, or never begun, and may
	// itself be cut short and run again. It restores position, branches, half-written files and what
	// m.Saved holds. It destroys nothing that the user did since: where that stands in the way, it
	// leaves the tree whole, as it is, and returns ErrNewerWork.
	Revert(ctx context.Context, m Move) error
}

// A Goal is where a tree should go.
type Goal struct {
	Revision Revision
	// Source names the branch that the tree follows, and its sparse directories and submodules.
	Source Source
	// Branch, if set, is the local branch to end on. It is created at, or moved to, Revision; the
	// caller answers for the commits that it had.
	//
	// Otherwise the tree ends on a local branch whose tip is Revision, Prefer before any other; else
	// on the branch that it follows, if Revision is on the remote's branch of that name and no
	// unpublished commit is dropped from it; else detached.
	Branch string
	Prefer string
	// Detach ends on no branch.
	Detach bool
	// IsOffDefault says that Prefer is not the project's default branch. A linked worktree then takes no other,
	// as the main one may want it.
	IsOffDefault bool
	// Avoid names local branches not to end on, though their tip is Revision.
	Avoid []string
	// Spare names a local branch that must not be moved.
	Spare string
	// LeftOut, if set, is a commit of the tree that a rebase to Revision takes off its branch. If no other
	// branch and no remote has it, the move gets a Rescue.
	LeftOut Revision
	// SparseWas holds the sparse directories that the tree was last given. While Source.Sparse is
	// the same, the tree's own sparse settings are left alone.
	SparseWas []string
}

// A Move is all that Apply and Revert need. It is stored in the journal, so it holds no absolute path.
type Move struct {
	From Position `json:"from"`
	To   Position `json:"to"`
	// BranchWas is the tip of To.Branch before the move, and empty if the move creates that branch.
	BranchWas Revision `json:"branchWas,omitempty"`
	// Upstream is the remote branch that To.Branch is to track, if it tracks none yet.
	Upstream string `json:"upstream,omitempty"`
	// Rescue is the new branch or tag that keeps unpublished commits which would be left unnamed.
	Rescue string `json:"rescue,omitempty"`
	// Joined is set if To was made here, by a merge or rebase of the user's commits.
	Joined bool `json:"joined,omitempty"`
	// Saved holds the user's files that the move may overwrite.
	Saved *Saved `json:"saved,omitempty"`
	// SparseFrom and SparseTo differ when the move changes the sparse directories.
	SparseFrom []string        `json:"sparseFrom,omitempty"`
	SparseTo   []string        `json:"sparseTo,omitempty"`
	Submodules meta.Submodules `json:"submodules,omitzero"`
	// Inner holds, by path, where each submodule that the move touches was before it.
	Inner map[string]Position `json:"inner,omitempty"`
	// InnerRescues holds, by path, the Rescue of each submodule that gets one.
	InnerRescues map[string]string `json:"innerRescues,omitempty"`
}

// Needs lists the commits without which the move cannot be made or taken back.
func (m Move) Needs() []Revision {
	needed := []Revision{m.From.Revision, m.To.Revision, m.BranchWas}
	for _, at := range m.Inner {
		needed = append(needed, at.Revision)
	}
	if m.Saved != nil {
		needed = append(needed, m.Saved.ID)
	}
	return needed
}

// Goal returns the goal that plans the move anew.
func (m Move) Goal() Goal {
	return Goal{
		Revision: m.To.Revision, Branch: m.To.Branch, SparseWas: m.SparseFrom,
		Source: Source{Sparse: m.SparseTo, Submodules: m.Submodules},
	}
}

// Departures lists what has changed since the move was planned, given the same move planned anew.
func (m Move) Departures(fresh Move, impact Impact) []Obstacle {
	switch {
	case fresh.From != m.From:
		return []Obstacle{OtherHead(fresh.From, m.From)}
	case m.To.Branch != "" && fresh.BranchWas != m.BranchWas:
		return []Obstacle{MovedBranch(m.To.Branch, fresh.BranchWas, m.BranchWas, fresh.From.Branch)}
	case !maps.Equal(fresh.Inner, m.Inner):
		return []Obstacle{{Problem: "a submodule has moved since", Remedy: Rerun}}
	case fresh.Rescue != "" && m.Rescue == "" && !m.Joined:
		return []Obstacle{{Problem: "no branch holds its commits any more", Remedy: Rerun}}
	}
	var obstacles []Obstacle
	for _, path := range impact.Overwritten {
		if m.Saved == nil || !slices.Contains(m.Saved.Paths, path) {
			obstacles = append(obstacles, Edited(path))
		}
	}
	return obstacles
}

// Saved names a lasting copy of some of the user's files.
type Saved struct {
	// Name is a ref, or a path from the tree's root.
	Name string `json:"name"`
	// ID is the commit that the ref names. Format 1 did not store it.
	ID    Revision `json:"id,omitempty"`
	Paths []string `json:"paths"`
}

// Impact is what a move does to the files on disk.
type Impact struct {
	// Changed holds each path that differs between the two revisions, with what it becomes.
	Changed map[string]Entry
	// Overwritten lists the user's changed, untracked and ignored files that stand in the way, in
	// path order. A nested repository is one entry that ends in a slash.
	Overwritten []string
	// InSubmodules says what stands in the way inside the submodules among those.
	InSubmodules SubmoduleWork
	// SeemChanged lists the files that git takes for the user's, though each has the very bytes that are committed, or only ours.
	SeemChanged []string
	// Carried counts the user's changes to tracked files that the move leaves as they are.
	Carried int
}

// An Entry is what a path is in a revision.
type Entry uint8

// The kinds of Entry. A directory is not one: it exists through the paths below it.
const (
	Absent Entry = iota
	File
	Symlink
	Submodule
)
