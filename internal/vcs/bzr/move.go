package bzr

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Prepare implements vcs.Mover. A branch has one tip, and it moves with its tree, so that the user
// can commit there. The move's BranchWas is the old tip, and its Rescue a tag. A lightweight checkout
// moves alone, since other trees may share its branch.
func (r *Repository) Prepare(ctx context.Context, goal vcs.Goal) (vcs.Move, vcs.Impact, error) {
	from, err := r.Position(ctx)
	if err != nil {
		return vcs.Move{}, vcs.Impact{}, err
	}
	plan, err := ask[struct {
		Tip         vcs.Revision
		Rescue      string
		Changed     map[string]string
		Overwritten []string
		Carried     int
	}](ctx, r, "prepare", struct {
		Start vcs.Revision `json:"start"`
		End   vcs.Revision `json:"end"`
	}{from.Revision, goal.Revision})
	if err != nil {
		return vcs.Move{}, vcs.Impact{}, err
	}
	impact := vcs.Impact{Changed: map[string]vcs.Entry{}, Overwritten: plan.Overwritten, Carried: plan.Carried}
	for path, kind := range plan.Changed {
		impact.Changed[path] = entryOf(kind)
	}
	return vcs.Move{From: from, To: vcs.Position{Revision: goal.Revision}, BranchWas: plan.Tip, Rescue: plan.Rescue}, impact, nil
}

func entryOf(kind string) vcs.Entry {
	switch kind {
	case "file":
		return vcs.File
	case "symlink":
		return vcs.Symlink
	default:
		return vcs.Absent
	}
}

// Save implements vcs.Mover. The copies are plain files below the directory that the result names.
func (r *Repository) Save(ctx context.Context, paths []string) (vcs.Saved, error) {
	name, err := ask[string](ctx, r, "save", pathsArgs{paths})
	return vcs.Saved{Name: name, Paths: paths}, err
}

// WithChangedParents adds the directories above paths that were themselves added, removed or renamed. Changes
// leaves those out, but Bazaar versions them, so a tree is clean only once they are set aside too.
func (r *Repository) WithChangedParents(ctx context.Context, paths []string) ([]string, error) {
	if !slices.ContainsFunc(paths, func(path string) bool { return strings.Contains(path, "/") }) {
		return paths, nil
	}
	parents, err := ask[[]string](ctx, r, "changed_parents", pathsArgs{paths})
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(paths, parents)))), err
}

// Unsave implements vcs.Mover.
func (r *Repository) Unsave(_ context.Context, saved vcs.Saved) error {
	// The name comes from a journal, which may be damaged.
	if path.Dir(path.Clean(saved.Name)) != path.Join(controlName, savedDir) {
		return fmt.Errorf("%q is no copy of saved files", saved.Name)
	}
	return os.RemoveAll(filepath.Join(r.dir, filepath.FromSlash(saved.Name)))
}

// CheckSavable implements vcs.Mover.
func (r *Repository) CheckSavable(ctx context.Context, paths []string) error {
	return tell(ctx, r, "check_savable", pathsArgs{paths})
}

type moveArgs struct {
	Move vcs.Move `json:"move"`
}

// Apply implements vcs.Mover.
func (r *Repository) Apply(ctx context.Context, m vcs.Move) error {
	published, err := ask[bool](ctx, r, "apply", moveArgs{m})
	if err != nil || !published {
		return err
	}
	return r.editNotes(func(n *notes) { n.publish(m.To.Revision) })
}

// newerWork is what the worker finds in the way of taking a move back.
type newerWork struct {
	MovedTo  vcs.Revision
	Underway string
	Edited   []string
}

// Obstacles implements vcs.Mover.
func (r *Repository) Obstacles(ctx context.Context, m vcs.Move) ([]vcs.Obstacle, error) {
	found, err := ask[newerWork](ctx, r, "obstacles", moveArgs{m})
	var obstacles []vcs.Obstacle
	if found.MovedTo != "" {
		obstacles = append(obstacles, vcs.OtherHead(vcs.Position{Revision: found.MovedTo}, m.To))
	}
	if found.Underway != "" {
		obstacles = append(obstacles, vcs.Unfinished(found.Underway))
	}
	for _, path := range found.Edited {
		obstacles = append(obstacles, vcs.Edited(path))
	}
	return obstacles, err
}

// Revert implements vcs.Mover.
func (r *Repository) Revert(ctx context.Context, m vcs.Move) error {
	return tell(ctx, r, "revert", moveArgs{m})
}

// Arrived implements vcs.Mover. Breezy has run its hooks already.
func (*Repository) Arrived(context.Context) error { return nil }

// savedDir, in .bzr, holds what Save copied.
const savedDir = "scmproj-saved"
