package worktree

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// Remove puts away the worktree that a path or the last part of one names. Its branches stay. With force,
// uncommitted files go with it.
func Remove(ctx context.Context, w *engine.Writer, typed string, force, dryRun bool) (*Report, error) {
	if _, err := topics.GitRoot(w.Workspace, "worktree"); err != nil {
		return nil, err
	}
	site := w.Site()
	sibling, err := find(w.Workspace, typed)
	if err != nil {
		return nil, err
	}
	findings, err := sibling.Work(ctx, site)
	if err != nil {
		return nil, err
	}
	if findings = worktrees.Blocking(findings, force); len(findings) > 0 {
		return nil, refuseWork(w.Workspace, sibling, findings)
	}
	report := &Report{Result: engine.NewResult(dryRun), Worktree: entryOf(ctx, w.Workspace, sibling)}
	slot := state.NewSlot(state.Worktrees, state.ID(filepath.Base(sibling.Dir)))
	step := &worktrees.Step{Dir: worktrees.ToTop(site, sibling.Dir), Name: sibling.Name, Slot: slot, Removes: true, Force: force}
	if err := w.Change(ctx, journal.Stage{step}); err != nil {
		return nil, err
	}
	return report, nil
}

func find(w *workspace.Workspace, typed string) (found worktrees.Sibling, err error) {
	all, dir := worktrees.Of(w.Site()), files.RealPathToBe(files.Absolute(w.Cwd, typed))
	named := slices.DeleteFunc(slices.Clone(all), func(s worktrees.Sibling) bool { return s.Dir != dir })
	if len(named) == 0 {
		named = slices.DeleteFunc(slices.Clone(all), func(s worktrees.Sibling) bool { return filepath.Base(s.Dir) != typed })
	}
	if len(named) != 1 {
		return found, refusal.New(refusal.Word(typed)+" is no worktree of this project", "see which there are: git scmproj worktree list")
	}
	switch found = named[0]; {
	case found.Name == "":
		return found, refusal.New(typed+" is the main worktree, which holds the history of all", "see the others: git scmproj worktree list")
	case found.Is(w.Site()):
		return found, refusal.New("you are in that worktree, and undo could not bring it back from there",
			"remove it from another: cd "+advice.Dir(all[0].Dir)+" && git scmproj worktree remove "+refusal.Word(found.Dir))
	}
	if reason, isLocked := found.UsersLock(); isLocked {
		return found, refusal.New(strings.TrimSuffix(typed+" is locked: "+reason, ": "), "unlock it: "+w.GitInRoot("worktree unlock "+refusal.Word(found.Dir)))
	}
	return found, nil
}

func refuseWork(w *workspace.Workspace, sibling worktrees.Sibling, findings []worktrees.Finding) error {
	shown := relpath.Between(w.Cwd, sibling.Dir)
	refused := &refusal.Error{Summary: refusal.NothingChanged + shown + " holds work that is nowhere else"}
	for _, found := range findings {
		dir := relpath.Between(w.Cwd, found.Dir)
		next := found.Clue.From(dir)
		if found.Command != "" {
			next = "git scmproj -C " + refusal.Word(shown) + " " + found.Command
		}
		refused.Reasons = append(refused.Reasons, refusal.Reason{Subject: relpath.Between(w.Dir, found.Dir), Problem: found.Problem, Next: next})
	}
	if len(worktrees.Blocking(findings, true)) == 0 {
		force := "git scmproj worktree remove --force " + refusal.Word(shown)
		refused.Next = "To remove the worktree all the same: " + force
		if sibling.IsPresent() {
			refused.Next = "Commit it: git scmproj -C " + refusal.Word(shown) + " commit -A -m MESSAGE" +
				"\nOr remove the worktree all the same; undo brings the files back: " + force
		}
	}
	return refused
}
