package app

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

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
