package inplace

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A Namer is the PinStore of a project of submodules. It knows each by the name that git has for it.
type Namer interface {
	ForeignName(component string) string
}

// Keeper implements engine.SubmoduleKeeper.
type Keeper struct{}

// Release implements engine.SubmoduleKeeper.
func (Keeper) Release(ctx context.Context, w *workspace.Workspace, tree vcs.Repository, isDropped bool) (step journal.Step, isGone bool) {
	repo, isGit := git.From(tree)
	if !isGit {
		return nil, false
	}
	outer, inner, name := repo.Absorber(w.Top)
	if outer == nil {
		return nil, false
	}
	place := relpath.Between(w.Top, outer.Dir())
	if isDropped && outer.CanRetire(ctx, inner) {
		return &retireStep{Project: place, Path: inner, Name: name}, true
	}
	return &gitDirStep{Project: place, Path: inner, Name: name}, false
}

// Register implements engine.SubmoduleKeeper.
func (Keeper) Register(ctx context.Context, w *workspace.Workspace, project *workspace.Project, present, arriving []*workspace.Component, isAll bool) (before, after journal.Stage, err error) {
	place, names := w.Place(project.Path), project.Store.(Namer)
	err = inRoot(w.Site(), place, func(repo *git.Repository) error {
		settings, err := missingSettings(ctx, repo, names, present, isAll)
		if len(settings) > 0 && err == nil {
			var step *settingsStep
			step, err = newSettingsStep(ctx, repo, place, settings)
			before = append(before, step)
		}
		if len(arriving) == 0 {
			return err
		}
		room, taken := &roomStep{Project: place}, map[string]bool{}
		for _, c := range project.Components {
			taken[names.ForeignName(c.Name)] = true
		}
		for _, c := range arriving {
			room.Paths = append(room.Paths, c.Config.Path)
			// Where git's usual place is taken, the repository keeps its own .git, which works as well.
			if name := names.ForeignName(c.Name); repo.HasRoomFor(name) && !convert.IsBelowAny(name, taken) {
				after = append(after, &gitDirStep{Project: place, Path: c.Config.Path, Name: name, Absorb: true})
			}
		}
		before = append(before, room)
		return err
	})
	return before, after, err
}

// missingSettings returns what git submodule init would set, or for a first checkout of all, git clone --recurse-submodules.
func missingSettings(ctx context.Context, repo *git.Repository, names Namer, present []*workspace.Component, isAll bool) (map[string]string, error) {
	config, err := repo.OwnSettings(ctx)
	has, settings := map[string]string{}, map[string]string{}
	for _, setting := range config.Only("submodule.") {
		has[setting.Key] = setting.Value
	}
	activatesAll := isAll && !slices.ContainsFunc(slices.Collect(maps.Keys(has)), func(key string) bool {
		return key == git.ActiveSubmodules || strings.HasSuffix(key, ".url")
	})
	if activatesAll {
		settings[git.ActiveSubmodules] = "."
	}
	for _, c := range present {
		name := names.ForeignName(c.Name)
		// An inactive one takes part only if it is named.
		if active, isSet := has[git.ActiveKey(name)]; isSet && !gitconfig.IsTrue(active) {
			settings[git.ActiveKey(name)] = "true"
		}
		if has[git.URLKey(name)] != "" {
			continue
		}
		if settings[git.URLKey(name)] = c.Source.URL; c.Config.URL != c.Config.SharedURL {
			// An override is not git's to keep.
			settings[git.URLKey(name)], _ = repourl.Resolve(c.Project.Origin, c.Config.SharedURL)
		}
		if !activatesAll && has[git.ActiveSubmodules] != "." {
			settings[git.ActiveKey(name)] = "true"
		}
	}
	return settings, err
}

// Stray implements engine.SubmoduleKeeper.
func (Keeper) Stray(c *workspace.Component) string {
	repo, _ := git.From(c.Project.Repo)
	name := c.Project.Store.(Namer).ForeignName(c.Name)
	dir := repo.TreeOfStore(name)
	if dir == "" {
		return ""
	}
	if inner := relpath.Between(files.RealPath(repo.Dir()), files.RealPath(dir)); filepath.IsLocal(inner) && repo.StoredAs(inner) == name {
		return inner
	}
	return ""
}

// Revive implements engine.SubmoduleKeeper. The repository moves last, so that a kill never leaves it half way.
func (Keeper) Revive(ctx context.Context, w *workspace.Workspace, c *workspace.Component, slot state.Slot) (func() error, error) {
	repo, _ := git.From(c.Project.Repo)
	name, door, staged := c.Project.Store.(Namer).ForeignName(c.Name), w.StateDoor(), string(state.NewSlot(state.Staging, c.ID))
	if operation := repo.UnderwayInStore(ctx, name); operation != "" {
		return nil, refusal.New("its directory is gone, and "+vcs.SayUnderway(operation),
			"to bring it back, without what it had staged: git -C "+w.PathWord(c.Project.Path)+" submodule update --init -- "+refusal.Word(c.Config.Path))
	}
	if isKept, err := repo.FillFromStore(ctx, name, door.Name(staged)); !isKept {
		return nil, err
	}
	if err := door.Remove(staged + "/.git"); err != nil {
		return nil, err
	}
	if err := door.MkdirAll(string(state.Parked)); err != nil {
		return nil, err
	}
	if err := door.Rename(staged, door, string(slot)); err != nil {
		return nil, err
	}
	store, inStore := files.Beside(repo.StorePath(name))
	gitDir := string(slot) + "/.git"
	if err := store.Move(inStore, door, gitDir); err != nil {
		return nil, cmp.Or(err, door.RemoveAll(string(slot)))
	}
	return func() error {
		if !files.Exists(door.Name(gitDir)) {
			return nil
		}
		if err := door.Move(gitDir, store, inStore); err != nil {
			return err
		}
		return door.RemoveAll(string(slot))
	}, nil
}
