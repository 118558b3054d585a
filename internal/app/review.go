package app

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/command/review"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Diff returns one patch over the workspace. words are revisions and then paths; dash is the index of
// the first path, or -1 if the user did not say. With binary, the patch holds binary files too.
func (a *App) Diff(ctx context.Context, words []string, dash int, binary bool) ([]byte, error) {
	w, survey, err := a.Load(ctx)
	if err != nil {
		return nil, err
	}
	comparison, err := review.ParseComparison(ctx, w, words, dash)
	if errors.Is(err, review.ErrTooManyRevisions) {
		return nil, UsageError(err.Error())
	} else if err != nil {
		return nil, err
	}
	comparison.Binary = binary
	return review.Diff(ctx, w, survey, a.Selection, comparison)
}

// Log lists the commits behind the pins, between revisions of the root.
func (a *App) Log(ctx context.Context, revisions []string) ([]*review.History, error) {
	w, survey, err := a.Load(ctx)
	if err != nil {
		return nil, err
	}
	span, err := review.ParseRevisions(ctx, w, revisions)
	if err != nil {
		return nil, err
	}
	return review.Log(ctx, w, survey, a.Selection, span)
}

// HasRevision reports whether Log would take name for a revision of the root.
func (a *App) HasRevision(ctx context.Context, name string) bool {
	w, err := a.Open(ctx)
	if err == nil {
		_, err = review.ParseRevisions(ctx, w, []string{name})
	}
	return err == nil
}

// LogAsMarkdown words what Log has returned as a pull request's description does.
func (a *App) LogAsMarkdown(ctx context.Context, histories []*review.History) (string, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return "", err
	}
	known, err := a.forges(ctx, w)
	if err != nil {
		return "", err
	}
	return review.Summary{Locate: known.Locate}.Markdown(histories), nil
}

// Grep searches the tracked files of the workspace. The paths of the matches start at Dir.
func (a *App) Grep(ctx context.Context, search vcs.Search) ([]vcs.Match, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, err
	}
	selection := a.Selection
	selection.IgnorePins = true
	survey, err := w.Load(ctx, selection)
	if err != nil {
		return nil, err
	}
	matches, err := review.Grep(ctx, w, survey, selection, search)
	var fromRoot, fromCwd string
	for i, match := range matches {
		if match.Path != fromRoot {
			fromRoot, fromCwd = match.Path, w.FromCwd(match.Path)
		}
		matches[i].Path = fromCwd
	}
	return matches, err
}
