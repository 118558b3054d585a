package workspace

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/meta"
)

// plainMark is an empty file in a state directory that was made for a plain repository, and so is no sign of a project.
const plainMark = "plain"

// StayPlain is called before an operation in a root that may be no project. It keeps the state directory, which the
// operation makes, from passing for a project's.
func (w *Workspace) StayPlain() error {
	if IsProject(w.Dir) || w.State.Exists() {
		return nil
	}
	return w.StateDoor().Replace(plainMark, nil, 0o666)
}

// LoadOrPlain is Load that also takes a plain repository, as a project with no components.
func (w *Workspace) LoadOrPlain(ctx context.Context, selection Selection) (*Survey, error) {
	survey, err := w.Load(ctx, selection)
	if !errors.Is(err, ErrNoProject) || w.Repo == nil {
		return survey, err
	}
	origin, err := w.Repo.Origin(ctx)
	if err != nil {
		return nil, err
	}
	root := &Project{Config: &meta.Project{}, ID: w.ID, Path: ".", RepoPath: ".", Dir: w.Dir, Repo: w.Repo, Origin: cmp.Or(origin, w.Dir)}
	return &Survey{Workspace: w, Root: root, placesOf: func() map[ID][]string { return nil }}, nil
}
