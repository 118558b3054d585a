package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/status"
	"github.com/scmproj/git-scmproj/internal/convert/importer"
)

// Status reports on the components that words name, or on all.
func (a *App) Status(ctx context.Context, words []string) (*status.Report, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, err
	}
	report, err := status.Read(ctx, w, a.Selection, words)
	if err == nil {
		a.warnOfDropped(report.DroppedPins)
		report.ChangedManifests = a.changedManifests(ctx, report, words)
		if len(words) == 0 && report.Stopped == nil {
			report.SetupDue, report.SetupNeedsTrust = a.dueSteps(ctx, report.Survey())
		}
	}
	return report, err
}

// changedManifests lists the imported manifests that have changed, for a status of the whole project.
func (a *App) changedManifests(ctx context.Context, report *status.Report, words []string) []string {
	project := report.Project()
	if project == nil || len(project.Config.Imports) == 0 || len(words) > 0 || report.Stopped != nil {
		return nil
	}
	offline := a.Options
	offline.Offline = true
	return importer.Changed(ctx, report.Workspace, withGit(offline).git, project, report.Components)
}
