package workspace

import (
	"context"
	"iter"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// ErrNoProject is the refusal of a command that needs a project and finds none.
var ErrNoProject = refusal.New("there is no project here or above: no "+meta.ConfigPath,
	"start one: git scmproj init\nor convert submodules or another tool's manifest: git scmproj import\n"+
		"or use a manifest as it is, in a new workspace: git scmproj clone URL --manifest FILE\n"+
		"or, where vcs import has run, name its manifest: git config scmproj.manifest FILE")

// Open returns the nearest project at or above dir, which is absolute; with top, the outermost one.
// Where there is none it takes one of env.Others, or a root that still has a state directory, so that undo and switch can
// bring the project back.
func Open(ctx context.Context, env Env, dir string, top bool) (*Workspace, error) {
	dir = resolveLinks(dir)
	root, found := nearest(dir, IsProject)
	if !found {
		root, found = env.findUnlisted(ctx, dir)
	}
	if !found {
		return nil, ErrNoProject
	}
	if top {
		root, _ = env.outermostOf(ctx, root)
	}
	w, err := OpenAt(ctx, env, root)
	if err != nil {
		return nil, err
	}
	w.Cwd = dir
	return w, nil
}

// resolveLinks resolves the symbolic links in dir, as git does, unless that leads out of the workspace:
// a component may lie behind a link that the user made.
func resolveLinks(dir string) string {
	resolved := files.RealPath(dir)
	if resolved == dir {
		return dir
	}
	depth := func(dir string) int {
		root, found := nearest(dir, IsProject)
		if !found {
			return -1
		}
		_, id := outermost(root)
		return len(id)
	}
	if depth(dir) > depth(resolved) {
		return dir
	}
	return resolved
}

// OpenAt returns the workspace whose root is dir, even if that is no project yet.
func OpenAt(ctx context.Context, env Env, dir string) (w *Workspace, err error) {
	if env.Warn == nil {
		env.Warn = func(string) {}
	}
	w = &Workspace{links: &state.Links{}, Env: env, Dir: dir, Cwd: dir, RepoPath: "."}
	w.Top, w.ID = env.outermostOf(ctx, dir)
	w.RootPlace = relpath.Between(w.Top, dir)
	if w.Home, err = env.homeOf(ctx, dir); err != nil {
		return nil, err
	}
	if !w.Home.IsAbove() {
		w.Repo = w.Home.Repo
	}
	if err := w.openState(ctx); err != nil {
		return nil, err
	}
	if err := w.findKind(ctx); err != nil {
		return nil, err
	}
	env.Places.SetRoot(w.Top, w.State.Path("."))
	return w, w.readJobs(ctx)
}

func upwards(dir string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for yield(dir) && dir != filepath.Dir(dir) {
			dir = filepath.Dir(dir)
		}
	}
}

func nearest(dir string, wanted func(dir string) bool) (string, bool) {
	for dir := range upwards(dir) {
		if wanted(dir) {
			return dir, true
		}
	}
	return "", false
}

// outermost follows the projects that list root as a component, as far as they go. A project that
// merely lies below another is its own outermost one.
func outermost(root string) (top string, id ID) {
	top = root
	var names []string
	for dir := range upwards(filepath.Dir(root)) {
		if name := listedAs(dir, top); name != "" {
			top, names = dir, append(names, name)
		}
	}
	for _, name := range slices.Backward(names) {
		id = id.Child(name)
	}
	return top, id
}

// listedAs returns the name under which the project at dir lists the component at inner, or "".
func listedAs(dir, inner string) string {
	configPath := ConfigPathIn(dir)
	if configPath == "" || dir == inner {
		return ""
	}
	project, err := peek(dir, configPath)
	if err != nil {
		// While the outer file is broken, or in conflict, the marker still knows.
		if local := peekLocal(inner); local != nil && relpath.OnDisk(inner, local.Member.Project) == dir {
			return local.Member.Name
		}
		return ""
	}
	path := relpath.Between(dir, inner)
	for i := range project.Components {
		if project.Components[i].Path == path {
			return project.Components[i].Name
		}
	}
	return ""
}

func peek(dir, configPath string) (*meta.Project, error) {
	data, err := textfile.ReadBytes(relpath.OnDisk(dir, configPath))
	if err != nil {
		return nil, err
	}
	return ParseProject(configPath, data, peekLocal(dir))
}

func peekLocal(dir string) *meta.Local {
	data, err := textfile.ReadBytes(relpath.OnDisk(dir, meta.LocalPath))
	if err != nil {
		return nil
	}
	local, _ := meta.ParseLocal(meta.LocalPath, data)
	return local
}
