package vcs

import "context"

// A Rebrancher is a repository whose tree can change its branch and keep its revision. No file, no staged
// change and no merge that is under way is touched, and no hook runs.
type Rebrancher interface {
	// Rebranch makes the change, or fails with an *OutdatedError if HEAD or a branch is not as planned.
	Rebranch(ctx context.Context, r Rebranch) error
	// Unbranch takes back a change that was finished, cut short or never begun.
	Unbranch(ctx context.Context, r Rebranch) error
	// RebranchObstacles lists what keeps the change from being taken back or, unless isDone, from being made.
	RebranchObstacles(ctx context.Context, r Rebranch, isDone bool) ([]Obstacle, error)
}

// A Rebranch puts what is checked out on another branch. It is stored in the journal.
type Rebranch struct {
	From Position `json:"from"`
	To   string   `json:"to"`
	// ToWas is the tip of To before the change, and empty if the change creates that branch.
	ToWas Revision `json:"toWas,omitempty"`
	// BackTo, if set, is the ancestor that From.Branch goes back to, so that only To has the commits after it.
	BackTo Revision `json:"backTo,omitempty"`
}

// Needs lists the commits without which the change cannot be made or taken back.
func (r Rebranch) Needs() []Revision { return []Revision{r.From.Revision, r.ToWas} }

// Result is where the tree is after the change.
func (r Rebranch) Result() Position { return Position{Revision: r.From.Revision, Branch: r.To} }
