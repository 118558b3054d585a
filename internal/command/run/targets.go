package run

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/run/template"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// A Choice says where the command runs. The zero Choice is every component that is present and not skipped.
type Choice struct {
	// Only, unless empty, names components as on the command line.
	Only []string
	// Root adds the root, before the rest.
	Root bool
	// Changed keeps those that are dirty or off their revision.
	Changed bool
}

// Choose returns, in path order, the components to run in. The root comes as one whose path is ".".
func Choose(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, choice Choice) ([]*workspace.Component, error) {
	named, err := survey.FindAll(choice.Only)
	if err != nil {
		return nil, err
	}
	for _, c := range named {
		if c.Repo == nil {
			return nil, refusal.New(c.Name+" is not checked out", "git scmproj checkout "+w.PathWord(c.Path))
		}
	}
	chosen, err := survey.Select(choice.Only)
	if err != nil {
		return nil, err
	}
	warnOfMissing(w, chosen)
	isNamed := lookup.Set(named)
	chosen = slices.DeleteFunc(slices.Clone(chosen), func(c *workspace.Component) bool {
		return c.Repo == nil || c.Skipped && !isNamed[c]
	})
	if choice.Root {
		chosen = slices.Insert(chosen, 0, survey.Root.AsComponent())
	}
	if !choice.Changed {
		return chosen, nil
	}
	statuses, err := survey.Status(ctx, chosen)
	chosen = nil
	for _, status := range statuses {
		if len(status.Changes) > 0 || status.Repo != nil && !status.Settled() {
			chosen = append(chosen, status.Component)
		}
	}
	return chosen, err
}

// warnOfMissing keeps a success from being taken for one in every component.
func warnOfMissing(w *workspace.Workspace, components []*workspace.Component) {
	var missing []string
	for _, c := range components {
		if c.Repo == nil && !c.Skipped {
			missing = append(missing, c.Path)
		}
	}
	if len(missing) > 0 {
		w.Warn("not checked out, and so passed over: " + refusal.List(missing) + "\nto get what is missing: git scmproj checkout")
	}
}

// templates returns the values of a component's templates.
func templates(ctx context.Context, c *workspace.Component) (template.Values, error) {
	var at vcs.Position
	var kind meta.VCS
	if c.Repo != nil {
		var err error
		if at, err = c.Repo.Position(ctx); err != nil {
			return template.Values{}, fmt.Errorf("cannot tell what is checked out: %w", err)
		}
		kind = c.Repo.Kind()
	}
	tip := "HEAD"
	if kind == meta.Bazaar {
		tip = "-1"
	}
	branch := cmp.Or(c.Source.Branch, at.Branch)
	return template.New(map[string]string{
		"REVISION": cmp.Or(c.Wanted, tip), "HEAD": string(at.Revision),
		"COMPONENT": c.Name, "RELPATH": c.Config.Path, "VCS": string(kind), "FORMAT": c.Config.Format,
		"URL": c.Source.URL, "BRANCH_URL": c.Source.URL, "BRANCH": branch, "BRANCH_NAME": branch,
		"LOCAL_TREE": c.Dir, "LOCAL_BRANCH": c.Dir, "PROJECT_ROOT": c.Project.Dir,
	}, c.Config.Variables), nil
}
