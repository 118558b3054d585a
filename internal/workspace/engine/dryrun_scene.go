package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// A plannedScene is the scene of a dry run: the trees as they would be. It runs no filter on what it reads.
type plannedScene struct {
	*layout
	ctx context.Context
}

var errDirectory = errors.New("it is a directory")

// shows leaves out what a download or the move of a submodule has yet to bring.
func (s plannedScene) shows(place string) bool {
	if slices.ContainsFunc(s.order, func(n *node) bool { return n.active() && n.unfetched && relpath.Within(place, n.place) }) {
		return false
	}
	v, inner := s.holder(place)
	for dir := range relpath.Parents(inner) {
		if v.Changed[dir] == vcs.Submodule {
			return false
		}
	}
	return true
}

// checkWay has nothing to add to the plan's own check.
func (plannedScene) checkWay(string, meta.Position) error { return nil }

func (s plannedScene) has(place string) bool {
	if name, isOnDisk := s.nameOnDisk(place); isOnDisk {
		return files.Exists(name)
	}
	content, err := s.content(place)
	return content != nil || err != nil
}

func (s plannedScene) isCopyable(place string) bool {
	if name, isOnDisk := s.nameOnDisk(place); isOnDisk {
		return isCopyable(name)
	}
	content, err := s.content(place)
	return err == nil && content != nil && content.Link == "" && len(content.Data) <= meta.MaxFileSize
}

func (s plannedScene) content(place string) (*journal.Content, error) {
	if name, isOnDisk := s.nameOnDisk(place); isOnDisk {
		return journal.ReadContent(name)
	}
	if s.holdsTree(place) {
		return nil, errDirectory
	}
	v, inner := s.holder(place)
	switch v.Changed[inner] {
	case vcs.File:
		data, err := v.Repo.ReadFile(s.ctx, v.Revision, inner)
		return &journal.Content{Data: data}, err
	case vcs.Symlink:
		// Where it leads does not matter: it is not ours.
		return &journal.Content{Link: inner}, nil
	case vcs.Absent, vcs.Submodule:
	}
	for file, entry := range v.Changed {
		if entry != vcs.Absent && relpath.Within(file, inner) {
			return nil, errDirectory
		}
	}
	if remains, _ := s.remains(v, inner); remains != "" && remains != inner {
		return nil, errDirectory
	}
	return nil, nil
}

// nameOnDisk returns where that is now which will be at place, unless the plan changes it.
func (s plannedScene) nameOnDisk(place string) (string, bool) {
	if s.holdsTree(place) {
		return "", false
	}
	v, inner := s.holder(place)
	for prefix := range relpath.Prefixes(inner) {
		if s.cleared[relpath.OnDisk(v.Dir, prefix)] {
			return "", false
		}
	}
	for file := range v.Changed {
		if relpath.Within(file, inner) {
			return "", false
		}
	}
	return relpath.OnDisk(v.Dir, inner), true
}

// holdsTree reports whether a component will be at or below place.
func (s plannedScene) holdsTree(place string) bool {
	for inner := range s.final {
		if relpath.Within(inner, place) {
			return true
		}
	}
	return false
}
