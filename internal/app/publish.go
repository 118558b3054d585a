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

// A Publishing holds the user's choices for Publish.
type Publishing struct {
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
func (a *App) Publish(ctx context.Context, words Publishing) (*publish.Report, error) {
	if words.Remote != "" {
		if err := checkRemoteName(words.Remote); err != nil {
			return nil, err
		}
	}
	if err := checkReviewOptions(words.ReviewOptions); err != nil {
		return nil, err
	}
	options := publish.Options{Selection: a.Selection, Lease: words.Lease, Remote: words.Remote, Tags: words.Tags, Recheck: words.Recheck, DryRun: a.DryRun}
	return change(ctx, a, a.Open, "publish", func(w *engine.Writer) (*publish.Report, error) {
		if words.Review {
			return a.warnOfPublished(publish.Review(ctx, w, options, words.ReviewOptions))
		}
		return a.warnOfPublished(publish.Run(ctx, w, options))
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
func (a *App) CheckPins(ctx context.Context, words publish.CheckOptions) (*publish.Report, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, err
	}
	words.Selection = a.Selection
	return a.warnOfPublished(publish.Check(ctx, w, words))
}

func (a *App) warnOfPublished(report *publish.Report, err error) (*publish.Report, error) {
	if report != nil {
		a.warnOfDropped(report.DroppedPins)
	}
	return report, err
}
