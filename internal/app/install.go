package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/install"
)

// Install registers the merge driver, the Breezy plugin or the hooks, or removes them.
func (a *App) Install(ctx context.Context, parts install.Parts) (install.Report, error) {
	installer := install.Installer{Parts: parts, Git: a.git, Open: a.Open, Dir: a.Dir, Program: a.Program, DryRun: a.DryRun, Warn: a.warn}
	return installer.Run(ctx)
}
