package app

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

var errNoLibrary = refusal.New("there is no project here or above, and no git working tree",
	"cd to a project that uses the library, or to a clone of it: git clone URL")

// openForPatches returns the project or else the plain clone around Dir. If the user named "." as a component, and Dir is
// in no component, it prefers the clone.
func (a *App) openForPatches(ctx context.Context, words ...string) (*workspace.Workspace, error) {
	w, err := a.openConverted(ctx)
	if err != nil && !errors.Is(err, workspace.ErrNoProject) {
		return nil, err
	}
	isProject := w != nil && workspace.IsProject(w.Dir)
	if isProject && (!slices.Contains(words, patch.Here) || a.isInComponent(ctx, w)) {
		return w, nil
	}
	clone, err := a.openClone(ctx)
	if err == nil && !isProject {
		err = a.refuseUnconvertedPatches(ctx, clone != nil, words)
	}
	switch {
	case err != nil:
		return nil, err
	case clone == nil && !isProject:
		return nil, errNoLibrary
	case clone == nil, isProject && w.Repo != nil && !liesIn(clone, w):
		return w, nil
	case clone.ID != "":
		// It is a subproject, and so a component of the project further out.
		return workspace.Open(ctx, a.env(), a.Dir, true)
	}
	return clone, nil
}

// refuseUnconvertedPatches refuses a patch command that names a component of an unconverted project. A command on
// the clone that the user is in may go ahead.
func (a *App) refuseUnconvertedPatches(ctx context.Context, isInClone bool, words []string) error {
	words = slices.DeleteFunc(slices.Clone(words), func(word string) bool { return word == "" || word == patch.Here })
	if isInClone && len(words) == 0 {
		return nil
	}
	w := a.unconverted(ctx, a.Dir)
	if w == nil {
		return nil
	}
	if isInClone {
		survey, _ := w.Load(ctx, workspace.Selection{IgnorePins: true})
		if survey == nil || !slices.ContainsFunc(words, func(word string) bool { _, err := survey.Find(word); return err == nil }) {
			return nil
		}
	}
	return w.RequireMetaFiles("work on a component's patches", "")
}

// openClone returns the git working tree around Dir as a workspace, or nil.
func (a *App) openClone(ctx context.Context) (*workspace.Workspace, error) {
	dir := files.RealPath(a.Dir)
	repo, _ := a.git.Around(dir)
	if repo == nil {
		return nil, nil
	}
	w, err := workspace.OpenAt(ctx, a.env(), repo.Dir())
	if err == nil {
		w.Cwd = dir
	}
	return w, err
}

// cloneWithLog returns the clone around Dir if that has a log of its own, as after a patch command, and is no
// part of the project w, which may be nil.
func (a *App) cloneWithLog(ctx context.Context, w *workspace.Workspace) *workspace.Workspace {
	clone, _ := a.openClone(ctx)
	if clone == nil || !clone.State.Exists() || w != nil && (!liesIn(clone, w) || clone.Top == w.Top || a.isInComponent(ctx, w)) {
		return nil
	}
	return clone
}

func liesIn(inner, outer *workspace.Workspace) bool {
	return filepath.IsLocal(relpath.Between(outer.Dir, inner.Dir))
}

// isInComponent is true of a project that cannot be read too, so that the command goes on to say why.
func (a *App) isInComponent(ctx context.Context, w *workspace.Workspace) bool {
	survey, err := w.Load(ctx, a.Selection)
	if err != nil {
		return true
	}
	_, err = survey.Find(patch.Here)
	return err == nil
}
