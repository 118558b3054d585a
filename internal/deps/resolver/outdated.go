package resolver

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/solver"
	"github.com/scmproj/git-scmproj/meta"
)

// A Standing says how a package's version compares with what there is.
type Standing struct {
	Name string `json:"name"`
	// Current is empty for a package that an update would add, and Allowed for one that it would drop.
	Current string `json:"current"`
	Allowed string `json:"allowed"`
	Newest  string `json:"newest"`
	// Moved is set when the version is a branch that has new commits.
	Moved bool `json:"moved"`
	// Patches counts the commits that the project has pinned on top of Current.
	Patches int `json:"patches,omitempty"`
}

// WouldChange reports whether an update would move, add or drop the package.
func (s Standing) WouldChange() bool { return s.Moved || s.Current != s.Allowed }

// Outdated compares what is recorded with what an update would give, and with the newest there is.
func (r *Resolver) Outdated(ctx context.Context, onConflict meta.ConflictChoice) ([]Standing, error) {
	request := Request{UpdateAll: true, OnConflict: onConflict}
	p, err := r.edited(ctx, request)
	if err != nil {
		return nil, err
	}
	updated, err := r.choose(ctx, p, request)
	// Where the newest versions clash, what is allowed is the best that does not.
	for _, way := range []strategy{solver.Earlier, solver.Guess} {
		if err == nil || ctx.Err() != nil {
			break
		}
		if chosen, failed := r.newSession(p, request, everywhere).solve(ctx, way); failed == nil {
			updated, err = chosen, nil
		}
	}
	if err != nil {
		return nil, err
	}
	updated.splitPins(ctx)
	return updated.standings(), nil
}

func (o *outcome) standings() []Standing {
	standings := []Standing{}
	for _, c := range o.order {
		rec := c.of.record
		newest := slices.MinFunc(c.of.candidates, func(a, b *candidate) int { return preference(a.offer, b.offer) })
		moved := c.isBranch && rec.Resolved == c.label && rec.pin != "" && rec.pin != o.pinOf(c)
		standings = append(standings, Standing{c.of.name, rec.Resolved, c.label, newest.label, moved, len(o.oldPins[c].Patches)})
	}
	for _, change := range o.changes() {
		if change.To == "" {
			standings = append(standings, Standing{Name: change.Name, Current: change.From})
		}
	}
	slices.SortFunc(standings, func(a, b Standing) int { return strings.Compare(manifest.Key(a.Name), manifest.Key(b.Name)) })
	return standings
}
