package app

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/convert/live"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

var errNoManifest = refusal.New("there is no project here or above, and no project.yml, .ryppl/METADATA or Mason.toml",
	"start one with its first requirement: git scmproj get NAME --url URL")

// Open returns the project that the command acts on, for reading.
func (a *App) Open(ctx context.Context) (*workspace.Workspace, error) {
	return a.opened(workspace.Open(ctx, a.envWithOthers(), a.Dir, a.Top))
}

// openConverted is Open for a command to which only a project.cfg makes a project.
func (a *App) openConverted(ctx context.Context) (*workspace.Workspace, error) {
	return workspace.Open(ctx, a.env(), a.Dir, a.Top)
}

// openAt is Open for the root at dir.
func (a *App) openAt(ctx context.Context, dir string) (*workspace.Workspace, error) {
	return a.opened(workspace.OpenAt(ctx, a.envWithOthers(), dir))
}

func (a *App) envWithOthers() workspace.Env {
	env := a.env()
	env.Others = live.Others{Git: a.git}
	return env
}

func (a *App) opened(w *workspace.Workspace, err error) (*workspace.Workspace, error) {
	if err == nil && w.Kind == workspace.Submodules {
		a.git.TakeSubmodulesAsComponents()
	}
	if err == nil {
		if repo, isGit := git.From(w.Repo); isGit {
			repo.SpeakForRoot()
		}
	}
	return w, err
}

// requireMetaFiles makes open refuse a project with no project.cfg, for a command that edits that file.
// instead is the git command that does the same to a submodule.
func requireMetaFiles(open opener, command, instead string) opener {
	return func(ctx context.Context) (*workspace.Workspace, error) {
		w, err := open(ctx)
		if err != nil {
			return nil, err
		}
		return w, w.RequireMetaFiles(command, instead)
	}
}

// refuseUnconverted is for an opener that finds only projects with a project.cfg. In a project of submodules or of
// another tool's manifest, it says that command needs the project converted, and not that there is none.
func (a *App) refuseUnconverted(open opener, command string) opener {
	return func(ctx context.Context) (*workspace.Workspace, error) {
		w, err := open(ctx)
		if err != nil || !workspace.IsProject(w.Dir) && !versions.HasOnlyManifest(w) {
			if other := a.unconverted(ctx, a.Dir); other != nil {
				return nil, other.RequireMetaFiles(command, "")
			}
		}
		return w, err
	}
}

// unconverted returns the project of submodules or of a manifest around dir, or nil.
func (a *App) unconverted(ctx context.Context, dir string) *workspace.Workspace {
	if w, err := workspace.Open(ctx, a.envWithOthers(), dir, false); err == nil && w.InsteadOfMetaFiles() != "" {
		return w
	}
	return nil
}

// checkHidesProject is for a command that writes a new project.cfg in dir, which would hide an unconverted project there.
// It refuses to hide a manifest, unless the command adds the clones itself. Of submodules it only warns, since a
// project may have those beside its components.
func (a *App) checkHidesProject(ctx context.Context, dir, command string, takesClones bool) error {
	dir = files.RealPath(dir)
	w := a.unconverted(ctx, dir)
	if w == nil || dir != w.Dir && dir != relpath.OnDisk(w.Dir, w.RepoPath) {
		return nil
	}
	if w.Kind == workspace.Manifest && !takesClones {
		return refusal.New(command+" would start a project.cfg, which hides the manifest of this workspace",
			"to use that as it is: git scmproj checkout\nto convert it: git scmproj import")
	}
	a.warn("this is a project already, with " + w.InsteadOfMetaFiles() + ", and only the new project.cfg counts from now on\n" +
		"to convert what it had: git scmproj import")
	return nil
}

// Load is Open for a command that goes on to read the meta files.
func (a *App) Load(ctx context.Context) (*workspace.Workspace, *workspace.Survey, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, nil, err
	}
	survey, err := w.Load(ctx, a.Selection)
	return w, survey, err
}

// openOrManifest is Open, but also takes a repository that has only a newt, Ryppl or Mason manifest.
func (a *App) openOrManifest(ctx context.Context) (*workspace.Workspace, error) {
	if w, err := versions.Open(ctx, a.env(), a.Dir, a.Top, false); err == nil && versions.HasOnlyManifest(w) {
		return w, nil
	} else if err == nil && workspace.IsProject(w.Dir) {
		w.Others = a.envWithOthers().Others
		return w, nil
	}
	return a.Open(ctx)
}

// openForVersions is openOrManifest for a command that is about nothing but versions.
func (a *App) openForVersions(ctx context.Context) (*workspace.Workspace, error) {
	w, err := versions.Open(ctx, a.env(), a.Dir, a.Top, true)
	if errors.Is(err, workspace.ErrNoProject) || err == nil && workspace.ConfigPathIn(w.Dir) == "" && !versions.HasOnlyManifest(w) {
		return nil, errNoManifest
	}
	return w, err
}

// openOrHere is openForVersions for a command that also works where there is no project yet.
func (a *App) openOrHere(ctx context.Context) (*workspace.Workspace, error) {
	w, err := versions.Open(ctx, a.env(), a.Dir, a.Top, true)
	if errors.Is(err, workspace.ErrNoProject) {
		return workspace.OpenAt(ctx, a.env(), a.Dir)
	}
	return w, err
}

// openTop is Open for a command that is about the whole workspace, wherever it is typed.
func (a *App) openTop(ctx context.Context) (*workspace.Workspace, error) {
	return a.opened(workspace.Open(ctx, a.envWithOthers(), a.Dir, true))
}

// openLogKeeper returns the workspace that has the log of operations: the outermost project, or a plain clone.
func (a *App) openLogKeeper(ctx context.Context) (*engine.Writer, error) {
	w, err := a.openTop(ctx)
	if err != nil && !errors.Is(err, workspace.ErrNoProject) {
		return nil, err
	}
	if w = cmp.Or(a.cloneWithLog(ctx, w), w); w == nil {
		return nil, err
	}
	return a.writer(w), nil
}

// holdsProject reports whether w's root lists components: in a project.cfg, as submodules or in a manifest.
func holdsProject(w *workspace.Workspace) bool {
	return workspace.IsProject(w.Dir) || w.InsteadOfMetaFiles() != ""
}
