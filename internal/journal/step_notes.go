package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Remember replaces the memory of a component.
type Remember struct {
	Path string       `json:"path"`
	Old  state.Memory `json:"old"`
	New  state.Memory `json:"new"`
}

// Kind implements Step.
func (*Remember) Kind() string { return "remember" }

// Subject implements Step.
func (r *Remember) Subject() string { return r.Path }

// Do implements Step.
func (r *Remember) Do(_ context.Context, site *Site) error {
	repo, err := site.Open(r.Path)
	if err != nil {
		return err
	}
	return state.Remember(repo.ControlDir(), r.New)
}

// Revert implements Step. What a later snapshot recorded stays.
func (r *Remember) Revert(_ context.Context, site *Site) error {
	return site.ifPresent(r.Path, func(repo vcs.Repository) error {
		memory, err := state.Recall(repo.ControlDir())
		if err != nil || !memory.Equal(r.New) {
			return err
		}
		return state.Remember(repo.ControlDir(), r.Old)
	})
}

// Obstacles implements Step.
func (*Remember) Obstacles(context.Context, *Site) ([]string, error) { return nil, nil }

// Inventory changes some paths of the inventory. Old and New have the same paths.
type Inventory struct {
	Old state.Inventory `json:"old"`
	New state.Inventory `json:"new"`
}

// Kind implements Step.
func (*Inventory) Kind() string { return "inventory" }

// Subject implements Step.
func (*Inventory) Subject() string { return "." }

// Do implements Step.
func (i *Inventory) Do(_ context.Context, site *Site) error { return site.State.ChangeInventory(i.New) }

// Revert implements Step.
func (i *Inventory) Revert(_ context.Context, site *Site) error {
	return site.State.ChangeInventory(i.Old)
}

// Obstacles implements Step.
func (*Inventory) Obstacles(context.Context, *Site) ([]string, error) { return nil, nil }
