package gitstep

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Section adds a section to a repository's settings, or removes one. What the user has set since stays.
// git locks the file, so a stage may hold only one for each repository.
type Section struct {
	journal.Unopposed
	Path    string      `json:"path"`
	Section git.Section `json:"section"`
	Removes bool        `json:"removes,omitempty"`
}

func (*Section) Kind() string         { return "section" }
func (s *Section) Subject() string    { return s.Path }
func (*Section) Reach() journal.Reach { return journal.Settings }

func (s *Section) Verb() string {
	switch {
	case s.Section.Name != "remote":
		return ""
	case s.Removes:
		return "removed the remote " + s.Section.Subsection + " from"
	default:
		return "added the remote " + s.Section.Subsection + " to"
	}
}

func (s *Section) Do(ctx context.Context, site *journal.Site) error {
	return s.play(ctx, site, s.Removes)
}

func (s *Section) Revert(ctx context.Context, site *journal.Site) error {
	return s.play(ctx, site, !s.Removes)
}

func (s *Section) play(ctx context.Context, site *journal.Site, removes bool) error {
	return ifPresent(site, s.Path, func(repo *git.Repository) error {
		if removes {
			return repo.RemoveSection(ctx, s.Section)
		}
		return repo.AddSection(ctx, s.Section)
	})
}

// ReplaceSection returns the steps from one version of a section to another. Either may have no keys.
func ReplaceSection(place string, was, now git.Section) (steps []journal.Step) {
	if slices.Equal(was.Keys, now.Keys) {
		return nil
	}
	if len(was.Keys) > 0 {
		steps = append(steps, &Section{Path: place, Section: was, Removes: true})
	}
	if len(now.Keys) > 0 {
		steps = append(steps, &Section{Path: place, Section: now})
	}
	return steps
}
