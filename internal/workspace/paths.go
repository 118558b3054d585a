package workspace

import (
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Place turns a path from the project's root into one from the outermost root, as steps store them.
func (w *Workspace) Place(fromRoot string) string { return path.Join(w.RootPlace, fromRoot) }

// PathOf is the reverse of Place.
func (w *Workspace) PathOf(place string) string {
	if relpath.Within(place, w.RootPlace) {
		return relpath.Below(place, w.RootPlace)
	}
	return relpath.Between(w.RootPlace, place)
}

// FromCwd turns a path from the project's root into one that the user can type where they are.
func (w *Workspace) FromCwd(fromRoot string) string {
	return relpath.Between(w.Cwd, relpath.OnDisk(w.Dir, fromRoot))
}

// FromRoot turns a path that the user typed into one from the root.
func (w *Workspace) FromRoot(typed string) (string, error) {
	inside, err := filepath.Rel(w.Dir, w.Absolute(typed))
	if err != nil || inside != "." && !filepath.IsLocal(inside) {
		return "", refusal.New(typed+" is outside the project, "+w.Dir, "give a path inside it; from a subproject, --top reaches the rest")
	}
	return filepath.ToSlash(inside), nil
}

// Absolute returns the file that the user means by a path. One that enters the workspace through a link,
// as $PWD may, is spelt as Top is.
func (w *Workspace) Absolute(typed string) string {
	name := files.Absolute(w.Cwd, typed)
	isInside := func(name string) bool { return filepath.IsLocal(relpath.Between(w.Top, name)) }
	if isInside(name) {
		return name
	}
	for _, dir := range slices.Backward(slices.Collect(upwards(name))) {
		if entrance := files.RealPath(dir); isInside(entrance) {
			return filepath.Join(entrance, relpath.Between(dir, name))
		}
	}
	return name
}

// RepoPlace is the place of the root's repository.
func (w *Workspace) RepoPlace() string { return w.Place(w.RepoPath) }

// ToRepo is the way to the root's repository from where the user is.
func (w *Workspace) ToRepo() string { return w.FromCwd(w.RepoPath) }
