package cli

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/hooks"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
)

// inHooks installs or removes the hooks of the project and its subprojects.
func (i *installer) inHooks(ctx context.Context) error {
	w, err := i.app().Open(ctx)
	if errors.Is(err, engine.ErrNoProject) && !i.hooks {
		// A bare uninstall also works where there is no project.
		return nil
	}
	if err != nil {
		return err
	}
	repos := i.subprojects(ctx, w)
	if w.Repo != nil && w.Repo.Kind() == meta.Git {
		repos = slices.Insert(repos, 0, w.Repo)
	} else if !i.remove {
		return refusal.New("the hooks are git's, and the root is no git repository", "use git scmproj pull and git scmproj publish, which need none")
	}
	apply, program := hooks.Install, programWord()
	if i.remove {
		apply = hooks.Uninstall
	}
	for _, repo := range repos {
		changes, err := apply(ctx, repo, program, i.dryRun)
		if err != nil {
			return err
		}
		i.document.Hooks = append(i.document.Hooks, changes...)
		if err := i.describeHooks(changes); err != nil {
			return err
		}
	}
	return nil
}

func (i *installer) describeHooks(changes []hooks.Change) error {
	var names []string
	for _, change := range changes {
		switch {
		case change.Outcome != hooks.Foreign:
			names = append(names, filepath.Base(change.File))
		case i.remove:
			i.console.Warn(change.File + " is your own, and stays\ntake this line out of it: " + change.Line)
		default:
			i.console.Warn(change.File + " is your own, and stays\nadd this line to it: " + change.Line)
		}
	}
	if len(names) == 0 {
		return nil
	}
	return i.change("the hooks "+strings.Join(names, ", ")+" in "+filepath.Dir(changes[0].File), func() error { return nil })
}
