package doctor

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Options say what to examine.
type Options struct {
	Systems vcs.Systems
	// Workspace is nil outside a project, where only the tools are checked.
	Workspace *engine.Writer
	Selection workspace.Selection
	Fix       bool
	Offline   bool
	// Operate runs unblock, rolls back a killed command, and runs repair, each under the workspace's lock.
	// It is called only with Fix, and only if there is something to mend.
	Operate func(unblock, repair func() error) error
}

// An examination is one look at a workspace.
type examination struct {
	Options
	// survey is nil if the meta files cannot be read.
	survey *workspace.Survey
	// unguarded are the repositories in which a former submodule is not switched off.
	unguarded []*git.Repository
}

// Examine returns at least one Finding for each check that it could make, but for Storage and Submodules
// only what is wrong.
func Examine(ctx context.Context, options Options) ([]Finding, error) {
	e := &examination{Options: options}
	if e.Workspace == nil {
		return e.tools(ctx), nil
	}
	findings := e.local(ctx)
	if e.Fix && slices.ContainsFunc(findings, func(f Finding) bool { return f.Fixable }) {
		failure := e.mend(ctx)
		if failure != nil && ctx.Err() != nil {
			// It says how far the repair came.
			return nil, failure
		}
		findings = withFixed(findings, e.local(ctx))
		if failure != nil {
			findings = append(findings, failed(Journal, "", failure))
		}
	}
	return slices.Concat(e.tools(ctx), findings, e.remotes(ctx)), context.Cause(ctx)
}

// local makes the checks whose results a repair can change.
func (e *examination) local(ctx context.Context) []Finding {
	files := e.files(ctx)
	findings := slices.Concat(e.locks(), e.journal(), files)
	// Where other tools work too, we set nothing up that could be wrong.
	if e.survey != nil && e.survey.Root.Kind == workspace.MetaFiles {
		findings = slices.Concat(findings, e.driver(ctx), e.markers(ctx), e.excludes(ctx), e.storage(ctx), e.submodules(ctx))
	}
	return append(findings, e.parked(ctx)...)
}

// mend removes git's and Breezy's stale locks first, since they would stop the rollback.
func (e *examination) mend(ctx context.Context) error {
	return e.Operate(e.removeStaleLocks, func() error { return cmp.Or(e.mendStorage(ctx), e.mendSetup(ctx)) })
}

func (e *examination) fromRoot(name string) string { return relpath.Between(e.Workspace.Dir, name) }

// eachPresent checks the components that are in the workspace, in parallel.
func (e *examination) eachPresent(check func(*workspace.Component) []Finding) []Finding {
	if e.survey == nil {
		return nil
	}
	present := slices.DeleteFunc(slices.Clone(e.survey.Components), func(c *workspace.Component) bool { return c.Repo == nil })
	return slices.Concat(parallel.Map(e.Workspace.DiskJobs(), present, check)...)
}
