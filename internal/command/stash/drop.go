package stash

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/stashes"
)

// Drop forgets a stash. w is the outermost project.
func Drop(ctx context.Context, w *engine.Writer, number int, dryRun bool) (*Report, error) {
	all, err := readRequiring(w.Workspace, number)
	if err != nil {
		return nil, err
	}
	trees, err := w.Trees(ctx)
	if err != nil {
		return nil, err
	}
	places := map[workspace.ID]string{}
	holderOf := holders(ctx, trees)
	for _, part := range all[number].Parts {
		places[part.ID] = part.Place
		if i := holderOf(part); i >= 0 {
			places[part.ID] = trees[i].Path
		}
	}
	report := newReport(dryRun)
	report.Stash = entryOf(w.Workspace, number, all[number])
	if err := drop(ctx, w, all, number, places); err != nil {
		return nil, err
	}
	return report, nil
}

func drop(ctx context.Context, w *engine.Writer, all []stashes.Stash, number int, places map[workspace.ID]string) error {
	rest := slices.Delete(slices.Clone(all), number, number+1)
	listed, err := stashes.Step(w.State, rest)
	if err != nil {
		return err
	}
	stage, others := journal.Stage{listed}, map[workspace.ID][]stashes.Part{}
	for _, other := range rest {
		for _, part := range other.Parts {
			others[part.ID] = append(others[part.ID], part)
		}
	}
	for _, part := range all[number].Parts {
		place := places[part.ID]
		// The same changes, stashed twice in a second, are one commit.
		isShared := slices.ContainsFunc(others[part.ID], func(p stashes.Part) bool {
			return p.Git != nil && part.Git != nil && p.Git.Commit == part.Git.Commit
		})
		if _, err := w.Site().Open(place); err != nil || place == "" || isShared {
			continue
		}
		if part.Git != nil {
			stage = append(stage, &gitstep.Ref{Path: place, Edit: git.RefEdit{Name: part.Git.Ref(), From: part.Git.Commit}})
		} else {
			stage = append(stage, &Shelf{Path: place, Move: *part.Bazaar, Action: forgets})
		}
	}
	return w.Change(ctx, stage)
}
