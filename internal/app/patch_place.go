package app

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

var errNoLibrary = refusal.New("there is no project here or above, and no git working tree",
	"cd to a project that uses the library, or to a clone of it: git clone URL")

// openForPatches returns the project or else the plain clone around Dir. If the words for components
// include ".", it is the one in which that has a meaning.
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

// refuseUnconvertedPatches refuses what is meant for the components of a project that has no project.cfg. Each of
// its repositories is still a plain clone.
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

// An Arity says how many words a patch command takes after its component. A negative Most is no limit.
type Arity struct{ Least, Most int }

// SplitComponent takes the component off the words of a patch command. It is "." if it was left out: the
// number of words shows that, or there is no project and the first word is not the clone.
func (a *App) SplitComponent(ctx context.Context, words []string, after Arity) (component string, rest []string, err error) {
	isGiven := len(words) > after.Least
	if after.Most >= 0 && len(words) > after.Most || isGiven && words[0] == patch.Here {
		return words[0], words[1:], nil
	}
	// What cannot be read is left for the command itself to repair or report.
	switch survey := a.surveyForPatches(ctx); {
	case survey == nil:
	case isGiven:
		isGiven = workspace.IsProject(survey.Workspace.Dir) || patch.NamesClone(survey, words[0])
	default:
		err = checkLeftOut(survey, words)
	}
	if isGiven {
		return words[0], words[1:], nil
	}
	return patch.Here, words, err
}

func (a *App) surveyForPatches(ctx context.Context) *workspace.Survey {
	w, err := a.openForPatches(ctx)
	if err != nil {
		return nil
	}
	survey, _ := w.LoadOrPlain(ctx, a.Selection)
	return survey
}

// checkLeftOut keeps a forgotten word from passing for a component that was left out on purpose. Above all,
// it must not send a project's own commits as a patch.
func checkLeftOut(survey *workspace.Survey, words []string) error {
	if len(words) > 0 {
		if _, err := survey.Find(words[0]); err == nil || words[0] == patch.Here {
			return UsageError("name the patch too, after " + refusal.Word(words[0]))
		}
		return nil
	}
	_, outside := survey.Find(patch.Here)
	if outside == nil || len(survey.Components) == 0 || strings.HasPrefix(survey.Root.Position.Branch, library.Prefix) {
		return nil
	}
	return UsageError(`name a component, or "." for this repository itself`)
}
