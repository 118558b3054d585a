package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/status"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A State says how a component stands to the revision that the project wants.
type State string

// The states.
const (
	OK        State = "ok"
	Missing   State = "missing"
	Skipped   State = "skipped"
	Ahead     State = "ahead"
	Behind    State = "behind"
	Diverged  State = "diverged"
	Unfetched State = "unfetched"
	Dropped   State = "dropped"
)

// A Status is the state of one component.
type Status struct {
	Name string
	// Path has slashes, and starts at the root.
	Path string
	// URL has any password masked.
	URL string
	// Revision is the wanted one as the meta files give it, and empty for the tip of a branch.
	Revision string
	Head     snapshot.Revision
	// Branch is empty on a detached HEAD.
	Branch string
	State  State
	// Dirty is set when there are staged, changed or untracked files.
	Dirty bool
	// Unpublished counts the commits in Head that no remote is known to have.
	Unpublished int
}

// Status reports on the named components, or on all, in path order. It uses no network.
func (w *Workspace) Status(ctx context.Context, components ...string) ([]Status, error) {
	report, err := call(ctx, w, false, func(a *app.App) (*status.Report, error) { return a.Status(ctx, components) })
	if err != nil {
		return nil, err
	}
	found := report.Components
	statuses := make([]Status, len(found))
	for i, s := range found {
		statuses[i] = Status{
			Name: s.Name, Path: s.Path, URL: repourl.Mask(s.Source.URL), Revision: s.Wanted, Head: s.At.Revision,
			Branch: s.At.Branch, State: State(s.State), Dirty: len(s.Changes) > 0, Unpublished: s.Unpublished,
		}
	}
	return statuses, nil
}
