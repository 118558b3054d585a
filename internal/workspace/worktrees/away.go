package worktrees

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// An Away is a worktree that waits in a slot. Each of its parts lies there under its index.
type Away struct {
	// Dir is where its files belong, and GitDirs where the git directories of its components and then its root do.
	// All start at the outermost root.
	Dir     string   `json:"dir"`
	GitDirs []string `json:"gitDirs"`
	// HasFiles is false for one whose directory was missing.
	HasFiles bool `json:"hasFiles"`
	// Holds says what is nowhere else, if anything is.
	Holds       string `json:"holds,omitempty"`
	OnlyIgnored bool   `json:"onlyIgnored,omitempty"`
}

// AwayFile lies in the slot from before the first part goes in until after the last has come out.
var AwayFile = notefile.File[Away]{
	Name: "worktree.json", Format: 1, Mode: 0o666, Durable: true, IfDamaged: "the worktree's files are in the directory 0 beside it",
}

// FilesPart is the directory in the slot that holds the worktree's files.
const FilesPart = "0"

// A part is a directory of the worktree, at home and in the slot.
type part struct {
	home, away string
	isGitDir   bool
}

// parts come in the order in which they leave.
func (a Away) parts(site *journal.Site, slot state.Slot) (parts []part) {
	if a.HasFiles {
		parts = append(parts, part{home: fromTop(site, a.Dir), away: filepath.Join(site.State.SlotPath(slot), FilesPart)})
	}
	for i, dir := range a.GitDirs {
		parts = append(parts, part{fromTop(site, dir), filepath.Join(site.State.SlotPath(slot), strconv.Itoa(i+1)), true})
	}
	return parts
}

// move checks for no symbolic link on the way: the user or git chose one of the paths, and the other is a slot.
func move(from, to string) error {
	source, name := files.Beside(from)
	dest, newName := files.Beside(to)
	return source.Move(name, dest, newName)
}

func fromTop(site *journal.Site, way string) string {
	return files.Absolute(files.RealPath(site.Top), filepath.FromSlash(way))
}

// ToTop returns the way to a directory from the outermost root.
func ToTop(site *journal.Site, dir string) string {
	return relpath.Between(files.RealPath(site.Top), dir)
}

// putAway moves to the slot whatever is not there yet.
func (a Away) putAway(ctx context.Context, site *journal.Site, slot state.Slot) error {
	for _, p := range a.parts(site, slot) {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		if files.Exists(p.away) || !files.Exists(p.home) {
			continue
		}
		if p.isGitDir {
			if err := git.SetAsideExcludes(p.home); err != nil {
				return err
			}
		}
		if err := move(p.home, p.away); err != nil {
			return err
		}
		if door, name := files.Beside(filepath.Dir(p.home)); p.isGitDir {
			door.RemoveDir(name)
		}
	}
	return nil
}

// inTheWay lists what keeps the parts from coming back.
func (a Away) inTheWay(site *journal.Site, slot state.Slot) (obstacles []vcs.Obstacle) {
	for _, p := range a.parts(site, slot) {
		switch repository := filepath.Dir(filepath.Dir(p.home)); {
		case !files.Exists(p.away):
		case !files.IsVacant(p.home):
			obstacles = append(obstacles, vcs.Obstacle{Problem: "something else is at " + p.home + " now", Remedy: vcs.MoveAway})
		case p.isGitDir && !files.Exists(filepath.Join(repository, "objects")):
			obstacles = append(obstacles, vcs.Obstacle{Problem: "the worktree's history was in " + repository + ", which is gone"})
		}
	}
	return obstacles
}

// bringBack is the reverse of putAway, and empties the slot.
func (a Away) bringBack(ctx context.Context, site *journal.Site, slot state.Slot) error {
	for _, p := range slices.Backward(a.parts(site, slot)) {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		if files.Exists(p.away) {
			door, name := files.Beside(p.home)
			door.RemoveEmpty(name)
			if err := move(p.away, p.home); err != nil {
				return err
			}
		}
		if p.isGitDir {
			if err := git.RestoreExcludes(p.home); err != nil {
				return err
			}
		}
	}
	// A ref that stays only keeps a few files too long, and is no reason to fail.
	_ = a.eachRepository(site, func(repo *git.Repository, _ string) error { return repo.ReleaseStaged(ctx, keyOf(slot)) })
	if err := AwayFile.Remove(site.State.SlotPath(slot)); err != nil {
		return err
	}
	site.StateDoor().RemoveDir(string(slot))
	return nil
}

// keyOf names a slot in a ref.
func keyOf(slot state.Slot) string { return path.Base(string(slot)) }

// Forget drops what the repositories have kept for the worktree, once its slot is deleted.
func (a Away) Forget(ctx context.Context, site *journal.Site, slot state.Slot) error {
	return a.eachRepository(site, func(repo *git.Repository, name string) error {
		return cmp.Or(repo.ReleaseStaged(ctx, keyOf(slot)), repo.ForgetWorktree(ctx, name))
	})
}

// eachRepository visits those that are still there, each with its name for the worktree.
func (a Away) eachRepository(site *journal.Site, visit func(repo *git.Repository, name string) error) (err error) {
	for _, dir := range a.GitDirs {
		gitDir := fromTop(site, dir)
		if common := filepath.Dir(filepath.Dir(gitDir)); files.Exists(common) {
			err = cmp.Or(err, visit(git.SystemAmong(site.Systems).OpenWorktree(git.Worktree{GitDir: common}), filepath.Base(gitDir)))
		}
	}
	return err
}

func (a Away) write(site *journal.Site, slot state.Slot) error {
	return cmp.Or(site.StateDoor().MkdirAll(string(slot)), AwayFile.Write(site.State.SlotPath(slot), a))
}

// Prepare makes the root of a new worktree, detached at a revision, and returns the step that puts it at dir.
// Until then nobody sees it, so a kill leaves nothing half written there.
func Prepare(ctx context.Context, w *workspace.Workspace, dir string, at vcs.Revision) (*Step, error) {
	site, name := w.Site(), filepath.Base(dir)
	staged := state.NewSlot(state.Staging, state.ID(name))
	goal := vcs.Goal{Revision: at, Detach: true, Source: vcs.Source{Submodules: meta.Submodules{None: true}}}
	lent, err := vcs.LenderOf(w.Repo).Lend(ctx, filepath.Join(w.State.SlotPath(staged), name), name, goal)
	if err != nil {
		return nil, err
	}
	defer site.StateDoor().RemoveDir(string(staged))
	root, _ := git.From(lent)
	step := &Step{Dir: ToTop(site, dir), Name: root.AsWorktree().Name, Slot: state.NewSlot(state.Worktrees, state.ID(name))}
	away := Away{Dir: ToTop(site, files.RealPath(root.Dir())), GitDirs: []string{ToTop(site, root.AsWorktree().GitDir)}, HasFiles: true}
	if err := cmp.Or(CopyLocalFile(w.Dir, root.Dir()), root.ExpectAt(dir), site.StateDoor().MkdirAll(string(step.Slot))); err != nil {
		return nil, err
	}
	if err := away.putAway(context.WithoutCancel(ctx), site, step.Slot); err != nil {
		return nil, err
	}
	away.Dir = step.Dir
	return step, away.write(site, step.Slot)
}

// CopyLocalFile gives a new tree the user's overrides and selection.
func CopyLocalFile(from, to string) error {
	data, err := files.Read(relpath.OnDisk(from, meta.LocalPath))
	if files.IsAbsent(err) || workspace.ConfigPathIn(to) == "" || files.Exists(relpath.OnDisk(to, meta.LocalPath)) {
		return nil
	} else if err != nil {
		return err
	}
	return files.Door{Root: to}.Replace(meta.LocalPath, data, 0o600)
}
