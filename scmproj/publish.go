package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/snapshot"
)

// PublishOptions are the flags of the publish command.
type PublishOptions struct {
	// ForceWithLease replaces a remote's commits, if the user has seen them.
	ForceWithLease bool
	// DryRun asks the remotes, and pushes nothing.
	DryRun bool
}

// A Push is one branch that was pushed. The root's path is ".".
type Push struct {
	Path     string
	Branch   string
	Revision snapshot.Revision
	// To names the remote and its branch, for a person.
	To string
	// UpToDate is set when the remote had the revision already.
	UpToDate bool
	// Said is what the server had to say, such as where to ask for a review.
	Said string
}

// Publish pushes each component that holds an unpublished pin, innermost first, and then the root. No
// project is pushed before its pins are. With an error, it returns what was pushed before it. A push cannot
// be undone.
func (w *Workspace) Publish(ctx context.Context, options PublishOptions) ([]Push, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) (pushes []Push, err error) {
		report, err := a.Publish(ctx, app.PublishOptions{Lease: options.ForceWithLease})
		if report == nil {
			return nil, err
		}
		for _, push := range report.Pushes {
			pushes = append(pushes, Push{
				Path: push.Path, Branch: push.Branch, Revision: push.Revision,
				To: repourl.Mask(push.To), UpToDate: push.UpToDate, Said: repourl.Mask(push.Said),
			})
		}
		return pushes, err
	})
}

// CheckPublishedOptions are the flags and arguments of "publish --check".
type CheckPublishedOptions struct {
	// Revisions are those of the root whose pins are checked; with none, its HEAD.
	Revisions []string
	// Merged counts only tags, and the branch that each component follows.
	Merged bool
}

// CheckPublished asks the remotes whether they have the pins, and pushes nothing. A *RefusalError lists
// the pins that are missing, or whose remote could not be asked.
func (w *Workspace) CheckPublished(ctx context.Context, options CheckPublishedOptions) error {
	_, err := call(ctx, w, false, func(a *app.App) (*publish.Report, error) {
		return a.CheckPins(ctx, publish.CheckOptions{Revisions: options.Revisions, Merged: options.Merged})
	})
	return err
}
