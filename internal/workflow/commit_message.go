package workflow

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A MovedPin differs between a commit and its parent. Old or New is empty where there is no pin, and
// New also where a dry run cannot know it.
type MovedPin struct {
	Name string       `json:"name"`
	Old  vcs.Revision `json:"old"`
	New  vcs.Revision `json:"new"`
}

// movedPins compares with what is committed, as an earlier run or update may have written the file.
func (c *committer) movedPins(ctx context.Context, tree *commitTree, plan *engine.SnapshotPlan) ([]MovedPin, error) {
	was, err := committedPins(ctx, tree.repo)
	if err != nil {
		return nil, err
	}
	moved := map[string]MovedPin{}
	for _, pins := range []snapshot.Pins{was, plan.Pins} {
		for name := range pins {
			if was[name] != plan.Pins[name] {
				moved[name] = MovedPin{Name: name, Old: was[name], New: plan.Pins[name]}
			}
		}
	}
	for _, entry := range plan.Entries {
		follows := entry.Verdict != engine.Overridden && (entry.WantedBy != engine.ByLocal || !tree.whole)
		if inner := c.trees[entry.ID]; c.DryRun && inner != nil && inner.committed && follows {
			moved[entry.Name] = MovedPin{Name: entry.Name, Old: was[entry.Name]}
		}
	}
	return slices.SortedFunc(maps.Values(moved), func(a, b MovedPin) int { return strings.Compare(a.Name, b.Name) }), nil
}

// committedPins returns the pins of the revision that is checked out. A broken file has none.
func committedPins(ctx context.Context, repo vcs.Repository) (snapshot.Pins, error) {
	at, err := repo.Position(ctx)
	if at.Revision == "" {
		return nil, err
	}
	return pinsAt(ctx, repo, at.Revision)
}

func pinsAt(ctx context.Context, repo vcs.Repository, revision vcs.Revision) (snapshot.Pins, error) {
	data, err := repo.ReadFile(ctx, revision, meta.SnapshotPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	pins, _ := snapshot.Parse(meta.SnapshotPath, data)
	return pins, err
}

// withPins adds a paragraph to a message. It goes before any trailers, which git finds only at the end.
func withPins(message string, moved []MovedPin) string {
	if len(moved) == 0 {
		return message
	}
	lines := []string{"Pins:"}
	for _, pin := range moved {
		switch {
		case pin.Old == "":
			lines = append(lines, "  "+pin.Name+" added at "+pin.New.Short())
		case pin.New == "":
			lines = append(lines, "  "+pin.Name+" removed")
		default:
			lines = append(lines, "  "+pin.Name+" "+pin.Old.Short()+" -> "+pin.New.Short())
		}
	}
	paragraphs := strings.Split(strings.TrimSpace(strings.ReplaceAll(message, "\r\n", "\n")), "\n\n")
	at := len(paragraphs)
	if at > 1 && areTrailers(paragraphs[at-1]) {
		at--
	}
	return strings.Join(slices.Insert(paragraphs, at, strings.Join(lines, "\n")), "\n\n") + "\n"
}

func areTrailers(paragraph string) bool {
	for line := range strings.Lines(paragraph) {
		if key, _, found := strings.Cut(line, ": "); !found || strings.Contains(key, " ") {
			return false
		}
	}
	return true
}
