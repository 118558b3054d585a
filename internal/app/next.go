package app

import (
	"context"
	"fmt"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/command/pull"
	"github.com/scmproj/git-scmproj/internal/command/sequence"
	"github.com/scmproj/git-scmproj/internal/command/update"
	"github.com/scmproj/git-scmproj/internal/convert/importer"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// The functions here say what to type after a command that has succeeded. Each returns "" if there is nothing.

const (
	commitCommand       = "git scmproj commit -m MESSAGE"
	publishCommand      = "git scmproj publish"
	forcePublishCommand = "git scmproj publish --force-with-lease"
)

// NextAfterCommit is for a commit that has made something.
func NextAfterCommit(ctx context.Context, committed Committed) string {
	switch {
	case committed.IsInSubproject():
		return "git scmproj commit --top -m MESSAGE"
	case committed.AwaitsCarrying():
		// The remark on the kept pin says what is next.
		return ""
	case committed.Workspace.HasNoRemote(ctx):
		return committed.Workspace.AdviseFirstPublish()
	case committed.NeedsReview:
		return "git scmproj publish --review"
	case slices.ContainsFunc(committed.Commits, func(made commit.Made) bool { return made.ReplacesPushed }):
		return forcePublishCommand
	default:
		return publishCommand
	}
}

// NextForUntracked commits the new files that a commit left out.
func NextForUntracked(committed Committed) string {
	if len(committed.Commits) > 0 && !committed.DryRun {
		return "git scmproj commit -A --amend --no-edit"
	}
	return "git scmproj commit -A -m MESSAGE"
}

func NextAfterPull(pulled pull.Outcome) string {
	if pulled.Complete && pulled.Report.MovedPins() {
		return commitCommand
	}
	return ""
}

func NextAfterUpdate(report *update.Report) string {
	if len(report.Files) > 0 {
		return commitCommand
	}
	return ""
}

// NextAfterResolve is for a command that has chosen versions.
func NextAfterResolve(changed Changed) string {
	if len(changed.Versions.Files) == 0 || !changed.hasRepository {
		return ""
	}
	for file := range changed.Versions.Files {
		if !relpath.Within(file, path.Dir(meta.Dir)) {
			// Only the meta files go into a commit unstaged, and this is another tool's manifest or lock file.
			return "git scmproj commit -a -m MESSAGE"
		}
	}
	return commitCommand
}

// NextAfterSequence is for a rebase, merge, revert or cherry-pick that has moved something.
func NextAfterSequence(report *sequence.Report) string {
	switch {
	case report.MovedPins():
		return commitCommand
	case report.ReplacesPushed:
		return forcePublishCommand
	default:
		return publishCommand
	}
}

// NextAfterImport returns whole lines, as there may be two steps. filesOnly is set if nothing was checked out.
func NextAfterImport(imported *importer.Imported, filesOnly bool) []string {
	switch {
	case imported.Converted && imported.Missing > 0:
		return []string{"Next: git commit", fmt.Sprintf("Then, for the %d not checked out: git scmproj checkout", imported.Missing)}
	case imported.Converted:
		return []string{"Next: git commit", "Whoever pulls that runs: git scmproj checkout"}
	case imported.HasSubmodules:
		return []string{"The submodules are as they were. To convert them: git scmproj import"}
	case filesOnly:
		return []string{"Next: git scmproj checkout"}
	case len(imported.Files) == 0:
		return []string{"Next: git scmproj status"}
	default:
		return []string{`Next, to pin and record it all: git scmproj commit -m "Import the components"`}
	}
}

// commandLine returns git scmproj with these arguments, ready for a shell.
func commandLine(args ...string) string {
	return "git scmproj " + refusal.Words(args...)
}

// withKeep is commandLine with --keep added.
func withKeep(args ...string) string { return commandLine(args...) + " --keep" }
