package workspace

import (
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// A Home is the repository that a project's root is, or lies in. The zero Home is none.
type Home struct {
	Repo vcs.Repository
	// Path leads from the repository down to the root.
	Path string
}

// IsAbove reports whether the project lies in a subdirectory of the repository.
func (h Home) IsAbove() bool { return h.Repo != nil && h.Path != "." }

// homeOf refuses a repository that another one brought: someone else wrote its settings, its hooks and our state in it.
func (e *Env) homeOf(ctx context.Context, root string) (Home, error) {
	repo, err := e.OpenRepo(root)
	if err != nil {
		return Home{}, err
	}
	home := Home{Repo: repo, Path: "."}
	if repo == nil {
		root = files.RealPath(root)
		around := e.reposAround(filepath.Dir(root))
		if len(around) == 0 {
			return Home{}, nil
		}
		home = Home{Repo: around[0], Path: relpath.Between(around[0].Dir(), root)}
	}
	if smuggler := e.newSmugglingCheck().smuggler(ctx, home.Repo); smuggler != "" {
		control := filepath.Join(home.Repo.Dir(), controlName(home.Repo.Kind()))
		return Home{}, refusal.New(control+" is versioned by the repository at "+smuggler+", and so is not used",
			"move it away; or if it is your own, stop versioning it")
	}
	return home, nil
}

// stateOf returns the state directory of the outermost root. It prefers an existing loose one, which lies
// among the files: the root may have become a repository since. It passes over a loose one that is versioned, even in part:
// someone else wrote that, and its journal could overwrite any file.
func (e *Env) stateOf(ctx context.Context, top string, home Home) (dir state.Dir, passedOver bool, err error) {
	loose := state.Loose(top)
	if home.Repo == nil {
		return loose, false, nil
	}
	inside := state.InRepository(home.Repo.ControlDir(), home.Path)
	// In a subdirectory the state is loose so that it moves with the project. But "brz add" would version it.
	startsLoose := home.IsAbove() && home.Repo.Kind() != meta.Bazaar
	if inside.Exists() || !startsLoose && !loose.Exists() {
		return inside, false, nil
	}
	if brought, err := e.bringsState(ctx, loose); brought || err != nil {
		return inside, brought, err
	}
	return loose, false, nil
}

func (e *Env) bringsState(ctx context.Context, loose state.Dir) (bool, error) {
	parent := filepath.Dir(string(loose))
	if !files.Exists(parent) {
		return false, nil
	}
	switch err := e.versionedLinks(ctx, filepath.Dir(parent)).Check(state.LoosePath); {
	case files.IsLinked(err):
		return true, nil
	case err != nil:
		return false, err
	}
	holder, err := e.findVersioned(ctx, string(loose), func(string, vcs.Entry) bool { return true })
	return holder != nil, err
}

// hasState reports whether a command has stored state for a project at dir.
func (e *Env) hasState(ctx context.Context, dir string) bool {
	home, err := e.homeOf(ctx, dir)
	if err != nil {
		return false
	}
	kept, _, err := e.stateOf(ctx, dir, home)
	return err == nil && kept.Exists() && !files.Exists(kept.Path(plainMark))
}

// openState finds the workspace's state directory, once its roots are known.
func (w *Workspace) openState(ctx context.Context) (err error) {
	home := w.Home
	if w.Top != w.Dir {
		if home, err = w.homeOf(ctx, w.Top); err != nil {
			return err
		}
	}
	var passedOver bool
	if w.State, passedOver, err = w.stateOf(ctx, w.Top, home); err != nil {
		return err
	}
	if passedOver {
		w.Warn(string(state.Loose(w.Top)) + ": it is versioned, and so ignored\n" +
			"the state starts afresh in " + string(w.State) + "; any components of yours that were parked stay where they are")
	}
	return w.State.Check()
}
