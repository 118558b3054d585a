package app

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// PublishOptions hold the user's choices for Publish.
type PublishOptions struct {
	// Lease replaces the commits of a remote that the user has seen.
	Lease bool
	// Remote, if set, gets every push.
	Remote string
	// Recheck also asks about the pins that did not change.
	Recheck bool
	// Tags also pushes the tags.
	Tags bool
	// Review uploads to Gerrit, and pushes no branch.
	Review bool
	publish.ReviewOptions
}

// Publish pushes the components that hold unpublished pins, and then the root.
func (a *App) Publish(ctx context.Context, options PublishOptions) (*publish.Report, error) {
	if options.Remote != "" {
		if err := checkRemoteName(options.Remote); err != nil {
			return nil, err
		}
	}
	if err := checkReviewOptions(options.ReviewOptions); err != nil {
		return nil, err
	}
	pushing := publish.Options{Selection: a.Selection, Lease: options.Lease, Remote: options.Remote, Tags: options.Tags, Recheck: options.Recheck, DryRun: a.DryRun}
	return change(ctx, a, a.Open, "publish", func(w *engine.Writer) (*publish.Report, error) {
		if options.Review {
			return a.warnOfPublished(publish.Review(ctx, w, pushing, options.ReviewOptions))
		}
		return a.warnOfPublished(publish.Run(ctx, w, pushing))
	})
}

// checkReviewOptions refuses what no push option can hold.
func checkReviewOptions(options publish.ReviewOptions) error {
	if slices.Contains(options.Reviewers, "") {
		return UsageError("a reviewer's name is empty")
	}
	for _, value := range append([]string{options.Topic}, options.Reviewers...) {
		if strings.ContainsFunc(value, unicode.IsControl) {
			return UsageError(vet.Quote(value) + " holds a control character")
		}
	}
	return nil
}

// CheckPins asks the remotes whether they have the pins, and changes nothing.
func (a *App) CheckPins(ctx context.Context, options publish.CheckOptions) (*publish.Report, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, err
	}
	options.Selection = a.Selection
	return a.warnOfPublished(publish.Check(ctx, w, options))
}

func (a *App) warnOfPublished(report *publish.Report, err error) (*publish.Report, error) {
	if report != nil {
		a.warnOfDropped(report.DroppedPins)
	}
	return report, err
}
