package library

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// boundaryCommits returns the commits that a lineage of tip stands on, the one under its first parents first.
func boundaryCommits(tip vcs.Revision, lineage []git.Node) []vcs.Revision {
	parents := map[vcs.Revision][]vcs.Revision{}
	for _, node := range lineage {
		parents[node.Revision] = node.Parents
	}
	var boundary []vcs.Revision
	visited := map[vcs.Revision]bool{}
	var visit func(vcs.Revision)
	visit = func(id vcs.Revision) {
		if visited[id] {
			return
		}
		visited[id] = true
		older, isInside := parents[id]
		if !isInside {
			boundary = append(boundary, id)
		}
		for _, parent := range older {
			visit(parent)
		}
	}
	visit(tip)
	return boundary
}

// A Split is a user's history, cut where some known tips end.
type Split struct {
	// Above has the commits that none of the tips reaches, oldest first.
	Above []git.Node
	// Nearest has the newest ancestors that they do reach. There are several only after a merge.
	Nearest []vcs.Revision
}

// Split cuts the history of head.
func (l *Library) Split(ctx context.Context, head vcs.Revision, tips []vcs.Revision) (split Split, err error) {
	if split.Above, err = l.Repo.Lineage(ctx, head, tips...); err != nil {
		return split, err
	}
	boundary := boundaryCommits(head, split.Above)
	split.Nearest = slices.DeleteFunc(slices.Clone(boundary), func(id vcs.Revision) bool {
		return slices.ContainsFunc(boundary, func(other vcs.Revision) (isNewer bool) {
			if other != id && err == nil {
				isNewer, err = l.Repo.Contains(ctx, other, id)
			}
			return isNewer
		})
	})
	return split, err
}

// Plain lists the commits above the cut that are no merges.
func (s Split) Plain() []git.Node {
	return slices.DeleteFunc(slices.Clone(s.Above), func(node git.Node) bool { return len(node.Parents) > 1 })
}

// IDs returns the ids of commits.
func IDs(commits []git.Node) []vcs.Revision {
	ids := make([]vcs.Revision, len(commits))
	for i, commit := range commits {
		ids[i] = commit.Revision
	}
	return ids
}
