package workspace

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// Others finds and reads the projects of git submodule, west, repo and vcstool as they are.
type Others interface {
	Submodules() Describer
	// SubmoduleAt returns the name under which the repository at dir lists a path, or "".
	SubmoduleAt(dir, path string) string
	// CarrySubmodules returns a project.cfg with the changes between two versions of .gitmodules.
	CarrySubmodules(was, now vcs.SubmoduleList, config []byte) ([]byte, error)
	// ManifestAt returns nil unless dir is the top of a manifest's workspace. It starts no process.
	ManifestAt(ctx context.Context, dir string) *ManifestHome
}

// A ManifestHome is a workspace that a manifest describes.
type ManifestHome struct {
	Describer
	// RepoPath leads from its top to the manifest's repository.
	RepoPath string
}

// findUnlisted returns the root of the workspace around dir when no project.cfg is: that of another tool, or one
// of ours at a revision that lacks the file.
func (e *Env) findUnlisted(ctx context.Context, dir string) (root string, found bool) {
	root, found = nearest(dir, func(dir string) bool { return e.hasState(ctx, dir) })
	other, isOther := e.findOther(ctx, dir)
	if isOther && (len(other) > len(root) || e.Others.ManifestAt(ctx, other) != nil) {
		return other, true
	}
	// A repository that merely lies below a superproject is no part of it, whether or not we have run there.
	if inner, _ := nearest(dir, hasGitDir); found && !isOther && e.Others != nil && len(inner) > len(root) {
		repo, _ := e.OpenRepo(root)
		if super := vcs.SuperprojectOf(repo); super != nil && !super.IsGuarded() && e.Others.Submodules().Describes(root) {
			return "", false
		}
	}
	return root, found
}

// findOther returns the root of the manifest's workspace around dir or else, as git sees it, of the nearest
// repository with submodules.
func (e *Env) findOther(ctx context.Context, dir string) (root string, found bool) {
	if e.Others == nil {
		return "", false
	}
	if root, found = nearest(dir, func(dir string) bool { return e.Others.ManifestAt(ctx, dir) != nil }); found {
		return root, true
	}
	if root, found = nearest(dir, hasGitDir); !found || e.Others.Submodules().Describes(root) {
		return root, found
	}
	root, name := e.superprojectOf(root)
	return root, name != ""
}

func hasGitDir(dir string) bool { return files.Exists(filepath.Join(dir, ".git")) }

// superprojectOf returns the repository that has the one at dir as a submodule, and its name there or "".
func (e *Env) superprojectOf(dir string) (outer, name string) {
	outer, found := nearest(filepath.Dir(dir), hasGitDir)
	if !found || outer == dir || IsProject(outer) {
		return "", ""
	}
	return outer, e.Others.SubmoduleAt(outer, relpath.Between(outer, dir))
}

// outermostOf is outermost for a root of any kind.
func (e *Env) outermostOf(ctx context.Context, root string) (top string, id ID) {
	if e.Others == nil || IsProject(root) {
		return outermost(root)
	}
	if e.Others.ManifestAt(ctx, root) != nil {
		return root, ""
	}
	outer, name := e.superprojectOf(root)
	if name == "" {
		return outermost(root)
	}
	top, id = e.outermostOf(ctx, outer)
	return top, id.Child(name)
}

// findKind completes a workspace that has no project.cfg.
func (w *Workspace) findKind(ctx context.Context) (err error) {
	if w.Others == nil || IsProject(w.Dir) {
		return nil
	}
	home := w.Others.ManifestAt(ctx, w.Dir)
	if home == nil {
		if vcs.SuperprojectOf(w.Repo) != nil {
			w.Kind = Submodules
		}
		return nil
	}
	w.Kind, w.manifest, w.RepoPath = Manifest, home.Describer, home.RepoPath
	if w.Repo, err = w.OpenRepo(relpath.OnDisk(w.Dir, home.RepoPath)); w.Repo == nil {
		w.Home = Home{}
		return err
	}
	// An import that was undone has left its history in a repository at the top, where redo looks for it.
	if !w.hasState(ctx, w.Dir) {
		w.State = state.InRepository(w.Repo.ControlDir(), ".")
	}
	w.Home, err = w.homeOf(ctx, w.Repo.Dir())
	return cmp.Or(err, w.State.Check())
}

// IsUnconverted reports whether the workspace has never had a project.cfg. Other tools then work in it too, and
// we leave no marks of ours.
func (w *Workspace) IsUnconverted() bool {
	if IsProject(w.Top) {
		return false
	}
	if w.Kind == Manifest {
		return true
	}
	top, _ := w.OpenRepo(w.Top)
	return w.Others != nil && vcs.SuperprojectOf(top) != nil && !vcs.SuperprojectOf(top).IsGuarded()
}

// SubmodulesOnMove says which submodules git is to move with the root. It leaves alone those that are components,
// before the move or after it.
func (w *Workspace) SubmodulesOnMove(ctx context.Context, to vcs.Revision) meta.Submodules {
	if w.Others == nil || w.Kind == Manifest || vcs.SuperprojectOf(w.Repo) == nil {
		return meta.Submodules{}
	}
	has := func(revision vcs.Revision, file string) bool { return vcs.HasFile(ctx, w.Repo, revision, file) }
	if !has(to, SubmodulesFile) {
		return meta.Submodules{None: !IsProject(w.Dir)}
	}
	at, _ := w.Repo.Position(ctx)
	file := ConfigPathIn(w.Dir)
	staysUnversioned := file != "" && !has(at.Revision, file)
	return meta.Submodules{None: !staysUnversioned && !has(to, meta.ConfigPath) && !has(to, meta.OldConfigPath)}
}

// InsteadOfMetaFiles names what describes a project that has no project.cfg. It is "" for any other.
func (w *Workspace) InsteadOfMetaFiles() string {
	switch {
	case w.Kind == Manifest:
		return "a manifest"
	case w.Kind == Submodules && files.Exists(filepath.Join(w.Dir, SubmodulesFile)):
		return "submodules"
	}
	return ""
}

// RequireMetaFiles refuses a command that cannot do without a project.cfg. instead is what does the same to
// submodules, and empty if no other tool does.
func (w *Workspace) RequireMetaFiles(command, instead string) error {
	const convert = "convert the project: git scmproj import"
	has, next := w.InsteadOfMetaFiles(), "use git's own command: "+instead
	switch {
	case has == "":
		return nil
	case instead == "":
		return refusal.New(command+" needs a project.cfg, and this project has "+has, convert)
	case w.Kind == Manifest:
		next = "edit that, then: git scmproj checkout"
	}
	return refusal.New(command+" edits a project.cfg, and this project has "+has, next+"\nor "+convert)
}

// MayDescribe reports whether a file, by its path from the root, may say which components there are, or where they should be.
func (w *Workspace) MayDescribe(file string) bool {
	switch w.Kind {
	case Manifest:
		return relpath.Within(file, w.RepoPath) && slices.Contains([]string{".yml", ".yaml", ".xml", ".repos", ".rosinstall"}, path.Ext(file))
	case Submodules:
		if path.Base(file) == SubmodulesFile || hasGitDir(relpath.OnDisk(w.Dir, file)) {
			return true
		}
	default:
	}
	return slices.ContainsFunc([]string{meta.SnapshotPath, meta.ConfigPath, meta.OldConfigPath}, func(name string) bool { return strings.HasSuffix("/"+file, "/"+name) })
}

// IsWestImport reports whether a manifest that a project has imported counts as west's. Only its name is recorded.
func IsWestImport(file string) bool { return path.Ext(file) == ".yml" || path.Ext(file) == ".yaml" }
