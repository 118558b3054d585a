package app

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/setupstep"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A TrustReview holds the setup steps of a whole workspace, for the user to read. What is then trusted is what it
// holds, whatever the files say by then.
type TrustReview struct {
	Steps   []*setupstep.Step
	Consent *setupstep.Consent

	workspace *workspace.Workspace
}

// ReviewTrust reads the outermost project, and the subprojects that are checked out.
func (a *App) ReviewTrust(ctx context.Context) (*TrustReview, error) {
	w, err := a.openTop(ctx)
	if err != nil {
		return nil, err
	}
	survey, err := w.Load(ctx, a.Selection)
	if err != nil {
		return nil, err
	}
	steps, consent, err := a.stepsIn(ctx, setupstep.OnDisk(ctx, survey))
	return &TrustReview{Steps: steps, Consent: consent, workspace: w}, err
}

// Untrusted returns the steps that may not run yet.
func (r *TrustReview) Untrusted() []*setupstep.Step {
	return slices.DeleteFunc(slices.Clone(r.Steps), r.Consent.Covers)
}

// Trust lets the reviewed steps run. RunSetupSteps then runs those that are due.
func (a *App) Trust(review *TrustReview) error {
	if untrusted := review.Untrusted(); len(untrusted) > 0 {
		if err := review.Consent.Give(untrusted, a.DryRun); err != nil {
			return err
		}
	}
	if !a.DryRun {
		*a.arrival = arrival{workspace: review.workspace}
		return nil
	}
	plan, err := setupstep.NewPlan(review.Steps, review.Consent)
	a.rehearseSteps(plan)
	return err
}

// RevokeTrust revokes all trust in the project, in each of the user's workspaces.
func (a *App) RevokeTrust(review *TrustReview) error {
	if a.DryRun {
		return nil
	}
	return review.Consent.Revoke()
}
