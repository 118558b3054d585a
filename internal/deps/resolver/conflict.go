package resolver

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/solver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// A Conflict is the refusal of requirements that cannot all be met.
type Conflict struct {
	Refusal *refusal.Error
	// Ways lists the choices that would give a solution, the likeliest first.
	Ways []meta.ConflictChoice
	// IsOpen is set when there is such a choice, and neither the request nor the project has made one.
	IsOpen bool
}

func (c *Conflict) Error() string { return c.Refusal.Error() }

func (c *Conflict) Unwrap() error { return c.Refusal }

// refuse words a conflict, and tries what each choice would make of it.
func (s *session) refuse(ctx context.Context, clash *solver.Conflict, made meta.ConflictChoice) error {
	conflict := &Conflict{Refusal: &refusal.Error{}}
	var disputed, missing []string
	for _, c := range clash.Clashes {
		conflict.Refusal.Reasons = append(conflict.Refusal.Reasons, s.reason(c))
		if c.Problem == nil {
			disputed = append(disputed, c.Name)
		} else if !slices.Contains(missing, c.Name) {
			missing = append(missing, c.Name)
		}
	}
	conflict.Refusal.Summary = refusal.NothingChanged + "cannot get " + refusal.List(missing)
	if len(disputed) > 0 {
		conflict.Refusal.Summary = refusal.NothingChanged + "the requirements on " + refusal.List(disputed) + " conflict"
	}
	var lines []string
	if clash.More > 0 {
		lines = append(lines, fmt.Sprintf("... and %d more.", clash.More))
	}
	for _, choice := range []meta.ConflictChoice{meta.OnConflictGuess, meta.OnConflictEarlier} {
		gives := "finds no solution"
		chosen, err := s.solve(ctx, strategyFor(choice))
		if err == nil {
			conflict.Ways, gives = append(conflict.Ways, choice), "gives "+chosen.preview()
		} else if !isConflict(err) {
			return err
		}
		if err == nil || len(disputed) > 0 {
			lines = append(lines, fmt.Sprintf("--on-conflict %-7s  %s", choice, gives))
		}
	}
	conflict.IsOpen = made == "" && len(conflict.Ways) > 0
	conflict.Refusal.Next = strings.Join(lines, "\n")
	return conflict
}

func (s *session) reason(clash solver.Clash) refusal.Reason {
	reason := refusal.Reason{Subject: clash.Name, Problem: strings.Join(clash.Lines(), "\n")}
	p, name := s.packages[manifest.Key(clash.Name)], refusal.Word(clash.Name)
	switch {
	case clash.Problem != nil:
		cause := refusal.Because("", clash.Problem)
		advice := vcs.Advice{vcs.Refused: "if it has moved: git scmproj get " + name + " --url URL", vcs.Offline: vcs.GoOnline}
		reason.Problem, reason.Next = reason.Problem+"\n"+cause.Problem, cmp.Or(advice.For(clash.Problem), cause.Next)
		if p != nil && p.isOnlyForPackages() {
			reason.Next = strings.TrimSpace(reason.Next + "\n" + adviseIgnoring(clash.Name))
		}
	case p.hasRivals():
		reason.Next = "one name stands for two repositories; choose one for all: git scmproj get " + name + " --url URL"
	default:
		offers := make([]offer, len(p.candidates))
		for i, c := range p.candidates {
			offers[i] = c.offer
		}
		reason.Next = onOffer(offers, false)
	}
	return reason
}

// preview says what an outcome would change.
func (o *outcome) preview() string {
	var versions, guesses []string
	for _, c := range o.order {
		if passed := o.passedBounds(c); len(passed) > 0 {
			guesses = append(guesses, c.String()+", past the upper bound of "+refusal.List(passed))
		} else if c != c.of.installed || c.pin == "" {
			versions = append(versions, c.String())
		}
	}
	if len(guesses) > 0 {
		return strings.Join(guesses, "; and ")
	}
	if len(versions) == 0 {
		return "what is installed"
	}
	return refusal.List(versions)
}
