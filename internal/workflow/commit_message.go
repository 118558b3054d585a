package workflow

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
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
	moved := comparePins(was, plan.Pins)
	for _, entry := range plan.Entries {
		follows := entry.Verdict != engine.Overridden && (entry.WantedBy != engine.ByLocal || !tree.whole)
		if inner := c.trees[entry.ID]; c.DryRun && inner != nil && inner.committed && follows {
			moved[entry.Name] = MovedPin{Name: entry.Name, Old: was[entry.Name]}
		}
	}
	return inNameOrder(moved), nil
}

func comparePins(was, now snapshot.Pins) map[string]MovedPin {
	moved := map[string]MovedPin{}
	for _, pins := range []snapshot.Pins{was, now} {
		for name := range pins {
			if was[name] != now[name] {
				moved[name] = MovedPin{Name: name, Old: was[name], New: now[name]}
			}
		}
	}
	return moved
}

func inNameOrder(moved map[string]MovedPin) []MovedPin {
	return slices.SortedFunc(maps.Values(moved), func(a, b MovedPin) int { return strings.Compare(a.Name, b.Name) })
}

// warnOfLost points out each pin that leaves commits behind, as when an old commit was checked out for a look.
func (c *committer) warnOfLost(ctx context.Context, project *engine.Project, moved []MovedPin) {
	for _, pin := range moved {
		tree := c.trees[project.ID.Child(pin.Name)]
		if tree == nil || pin.Old == "" || pin.New == "" {
			continue
		}
		if lost, _ := engine.UserCommits(ctx, tree.repo, pin.Old, "", pin.New); len(lost) > 0 {
			c.w.Warn(LostCommits(tree.path, lost))
		}
	}
}

// LostCommits says which commits the new pin of the component at path has given up.
func LostCommits(path string, lost []vcs.Commit) string {
	return fmt.Sprintf("%s: the new pin lacks %s of the old one, the newest %s %q",
		path, refusal.Count(len(lost), "commit"), lost[0].Revision.Short(), lost[0].Subject)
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
	paragraphs := strings.Split(strings.TrimSpace(strings.ReplaceAll(message, "\r\n", "\n")), "\n\n")
	at := len(paragraphs)
	if at > 1 && areTrailers(paragraphs[at-1]) {
		at--
	}
	return strings.Join(slices.Insert(paragraphs, at, pinsParagraph(moved)), "\n\n") + "\n"
}

// relistPins replaces the paragraph of withPins, in a commit whose pins a rebase has changed.
func relistPins(message string, before, after []byte) string {
	paragraphs := strings.Split(message, "\n\n")
	at := slices.IndexFunc(paragraphs, func(paragraph string) bool { return strings.HasPrefix(paragraph, pinsHeading+"\n  ") })
	was, wasErr := snapshot.Parse(meta.SnapshotPath, before)
	now, err := snapshot.Parse(meta.SnapshotPath, after)
	if at < 1 || wasErr != nil || err != nil {
		return message
	}
	moved := inNameOrder(comparePins(was, now))
	if paragraphs[at] = pinsParagraph(moved); len(moved) == 0 {
		paragraphs = slices.Delete(paragraphs, at, at+1)
	}
	return strings.Join(paragraphs, "\n\n")
}

const pinsHeading = "Pins:"

func pinsParagraph(moved []MovedPin) string {
	lines := []string{pinsHeading}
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
	return strings.Join(lines, "\n")
}

func areTrailers(paragraph string) bool {
	for line := range strings.Lines(paragraph) {
		if key, _, found := strings.Cut(line, ": "); !found || strings.Contains(key, " ") {
			return false
		}
	}
	return true
}
