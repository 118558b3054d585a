package versions

import (
	"context"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// Open is workspace.Open, but also finds a directory that has only a newt, Ryppl or Mason
// manifest. Below a project, such a directory counts if it is no part of a component, and is a
// repository of its own or, with takeDirItself, the very one that the command started in.
func Open(ctx context.Context, env workspace.Env, dir string, top, takeDirItself bool) (*workspace.Workspace, error) {
	w, err := workspace.Open(ctx, env, dir, top)
	for at := dir; (w == nil || at != w.Dir && !top) && at != filepath.Dir(at); at = filepath.Dir(at) {
		_, notRepository := env.Systems.Open(at)
		if resolver.ManifestIn(at) != "" && (w == nil || (notRepository == nil || takeDirItself && at == dir) && !inComponent(at, w.Dir)) {
			if w, err = workspace.OpenAt(ctx, env, at); err == nil {
				w.Cwd = dir
			}
			return w, err
		}
		if notRepository == nil {
			break
		}
	}
	return w, err
}

// inComponent reports whether dir lies in a component of the project at root.
func inComponent(dir, root string) bool {
	for ; dir != root && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, meta.LocalPath)); err == nil {
			return true
		}
	}
	return false
}

// HasOnlyManifest reports whether the workspace is no project yet, and has a manifest to make one from.
func HasOnlyManifest(w *workspace.Workspace) bool {
	return workspace.ConfigPathIn(w.Dir) == "" && resolver.ManifestIn(w.Dir) != ""
}

// MakeRepository makes the root a git repository, as init does. One that the user made later would know nothing of
// our excludes, and "git add" would take each dependency for a submodule.
func MakeRepository(ctx context.Context, w *engine.Writer) error {
	if _, err := w.Systems[0].Init(ctx, w.Dir); err != nil {
		return err
	}
	return w.RefreshSetup(ctx)
}
