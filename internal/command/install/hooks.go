package install

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Hook is git's name for one.
type Hook string

// The hooks.
const (
	PostCheckout Hook = "post-checkout"
	PostCommit   Hook = "post-commit"
	PostMerge    Hook = "post-merge"
	PostRewrite  Hook = "post-rewrite"
	PrePush      Hook = "pre-push"
)

// Hooks lists the hooks.
func Hooks() []Hook { return []Hook{PostCheckout, PostCommit, PostMerge, PostRewrite, PrePush} }

// IsSharedWithLFS reports whether git-lfs has a hook of this name too.
func (name Hook) IsSharedWithLFS() bool { return name != PostRewrite }

// inHooks installs or removes the hooks of the project and its subprojects.
func (i *Installer) inHooks(ctx context.Context) error {
	w, err := i.Open(ctx)
	if errors.Is(err, workspace.ErrNoProject) && !i.Hooks {
		// A bare uninstall also works where there is no project.
		return nil
	}
	if err != nil {
		return err
	}
	repos := i.subprojects(ctx, w)
	if root, isGit := git.From(w.Repo); isGit {
		repos = slices.Insert(repos, 0, root)
	} else if !i.Remove {
		return refusal.New("the hooks are git's, and the root is no git repository", withoutHooks)
	}
	// Where there is no project.cfg, the hooks run only in a repository that has our state directory.
	if w.Kind != workspace.MetaFiles && !i.Remove && !i.DryRun {
		if err := w.State.Create(); err != nil {
			return err
		}
	}
	apply := writeHooks
	if i.Remove {
		apply = removeHooks
	}
	for _, repo := range repos {
		changes, err := apply(ctx, w, repo, i.Program, i.DryRun)
		if err != nil {
			return err
		}
		i.report.Hooks = append(i.report.Hooks, changes...)
		i.describeHooks(changes)
	}
	return nil
}

func (i *Installer) describeHooks(changes []HookChange) {
	var names []string
	for _, change := range changes {
		switch {
		case change.Outcome != Foreign:
			names = append(names, filepath.Base(change.File))
		case i.Remove:
			i.Warn(change.File + " is your own, and stays\ntake this line out of it: " + change.Line)
		case change.Replaces != "":
			i.Warn(change.File + " is your own, and stays\nit should have this line: " + change.Line + "\nwhich does the work of this one, to be taken out: " + change.Replaces)
		default:
			i.Warn(change.File + " is your own, and stays\nadd this line to it: " + change.Line)
		}
	}
	if len(names) > 0 {
		i.report.Done = append(i.report.Done, "the hooks "+strings.Join(names, ", ")+" in "+filepath.Dir(changes[0].File))
	}
}

const withoutHooks = "to pull without them: git scmproj pull\nto push: git scmproj publish"
