package review

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A History is what happened in one repository over a span. From is empty for a component that was
// added, and To for one that was removed; neither has its commits listed.
type History struct {
	Name    string         `json:"name"`
	Path    string         `json:"path"`
	From    vcs.Revision   `json:"from"`
	To      vcs.Revision   `json:"to"`
	Commits []vcs.LogEntry `json:"commits"`
	// Lost lists the commits that From has and To lacks.
	Lost []vcs.LogEntry `json:"lost"`
	// CutOff is set if a shallow clone ends between the two. Commits may then lack some, or have some too many.
	CutOff bool `json:"cutOff,omitempty"`
	// Deepen is the command that mends that.
	Deepen string `json:"-"`
	// ID is empty for the root. URL is the project's for the repository.
	ID  workspace.ID `json:"-"`
	URL string       `json:"-"`

	pair *pair
}

// Log returns the history of each repository whose revision differs over a span, in path order.
func Log(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, selection workspace.Selection, span Span) ([]*History, error) {
	revisions := survey.RevisionReader(selection)
	defer revisions.Close()
	all, err := pairs(ctx, w, survey, revisions, selection, span)
	if err != nil {
		return nil, err
	}
	histories := []*History{}
	for _, each := range all {
		h := &History{Path: each.either().path, Commits: []vcs.LogEntry{}, Lost: []vcs.LogEntry{}, pair: each}
		h.Deepen = vcs.Unshallow(w.FromCwd(h.Path))
		if c := each.either().component; c != nil {
			h.Name, h.ID, h.URL = c.Name, c.ID, c.Source.URL
		} else {
			// Without it there are only no links.
			h.URL, _ = w.Repo.Origin(ctx)
		}
		if each.from != nil {
			h.From = each.from.revision
		}
		if each.to != nil {
			h.To = each.to.revision
		}
		histories = append(histories, h)
	}
	histories = slices.DeleteFunc(histories, func(h *History) bool { return h.From == h.To })
	return histories, parallel.Each(w.DiskJobs(), histories, func(h *History) error { return errorIn(prefixOf(h.Path), h.read(ctx)) })
}

func (h *History) read(ctx context.Context) error {
	if !h.pair.inOneRepository() {
		return nil
	}
	repo := h.pair.to.repo
	commits, err := vcs.ReviewerOf(repo).Entries(ctx, h.To, h.From)
	if err != nil {
		return err
	}
	lost, err := vcs.ReviewerOf(repo).Entries(ctx, h.From, h.To)
	sure := slices.DeleteFunc(slices.Clone(lost), func(entry vcs.LogEntry) bool { return vcs.IsInDoubt(ctx, repo, h.To, entry.Revision) })
	h.Commits, h.Lost = append(h.Commits, commits...), append(h.Lost, sure...)
	h.CutOff = len(sure) < len(lost) || len(commits) > 0 && vcs.IsInDoubt(ctx, repo, h.From, commits[len(commits)-1].Revision)
	return err
}
