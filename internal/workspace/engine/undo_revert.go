package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// oneRevert returns the command that reverses an operation's commits in several repositories, if the outermost is
// pushed, or else "". Plain git would move the pins back, and leave the components' commits on their branches.
func (w *Writer) oneRevert(ctx context.Context, record *journal.Record, failures []journal.StepError) string {
	made := map[string]vcs.Revision{}
	for _, step := range record.Steps() {
		commit, isCommit := step.(*journal.Commit)
		if !isCommit || !commit.Recording.Commits() {
			continue
		}
		if len(commit.Recording.From.Merging) > 0 || w.kindAt(commit.Path) != meta.Git {
			return ""
		}
		made[commit.Path] = commit.Recording.To.Revision
	}
	if len(made) < 2 {
		return ""
	}
	outermost := relpath.Sorted(made)[0]
	isPushed := slices.ContainsFunc(failures, func(failure journal.StepError) bool {
		_, isPushed := errors.AsType[*journal.PushedError](failure.Err)
		return isPushed && failure.Step.Subject() == outermost
	})
	if !isPushed || !w.pinsJust(ctx, made) {
		return ""
	}
	program := "git scmproj"
	if dir := w.FromCwd(w.PathOf(outermost)); dir != "." {
		program += " -C " + refusal.Word(dir)
	}
	return program + " revert " + made[outermost].Short()
}

// pinsJust reports whether the commits, by place, move the pins by one another and by nothing else. revert takes
// back all that a pin has gained, other people's commits too.
func (w *Writer) pinsJust(ctx context.Context, made map[string]vcs.Revision) bool {
	survey, err := w.Load(ctx, workspace.Selection{})
	if err != nil {
		return false
	}
	pinned := 0
	for _, project := range survey.Projects() {
		commit := made[w.Place(project.Path)]
		if commit == "" {
			continue
		}
		was, wasErr := project.Store.At(ctx, project, parentOf(ctx, project.Repo, commit))
		now, err := project.Store.At(ctx, project, commit)
		// In another tool's manifest, revert too only moves the pins.
		if wasErr != nil || err != nil || project.Kind == workspace.Manifest {
			return false
		}
		for _, c := range project.Components {
			if was[c.Name] == now[c.Name] {
				continue
			}
			if c.Repo == nil || now[c.Name] != made[w.Place(c.Path)] || was[c.Name] != parentOf(ctx, c.Repo, now[c.Name]) {
				return false
			}
			pinned++
		}
	}
	return pinned == len(made)-1
}

// parentOf is "" for a first commit.
func parentOf(ctx context.Context, repo vcs.Repository, commit vcs.Revision) vcs.Revision {
	parent, _ := vcs.NamesOf(repo).Lookup(ctx, string(commit)+"^")
	return parent
}
