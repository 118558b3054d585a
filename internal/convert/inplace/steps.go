package inplace

import (
	"context"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Kinds makes an empty step of each kind that this package defines.
func Kinds() []func() journal.Step {
	return []func() journal.Step{
		func() journal.Step { return &gitDirStep{} },
		func() journal.Step { return &settingsStep{} },
		func() journal.Step { return &indexStep{} },
		func() journal.Step { return &historyStep{} },
		func() journal.Step { return &roomStep{} },
		func() journal.Step { return &retireStep{} },
	}
}

// inRoot calls use with the git repository of the project at a path from the outermost root.
func inRoot(site *journal.Site, project string, use func(*git.Repository) error) error {
	repo, err := site.Open(project)
	if err != nil {
		return err
	}
	root, isGit := git.From(repo)
	if !isGit {
		return fmt.Errorf("%s is no longer a git repository", repo.Dir())
	}
	return use(root)
}

// checkSubmodule refuses a name that leads out of .git/modules, and a place that lies behind a symbolic link.
func checkSubmodule(site *journal.Site, place, name string) error {
	if !filepath.IsLocal(name) {
		return fmt.Errorf("%q is no name of a submodule", name)
	}
	return site.Door().Check(place)
}

// A gitDirStep moves a submodule's git directory from the root's into its own tree or, with Absorb, the other way.
type gitDirStep struct {
	Project string `json:"project"`
	Path    string `json:"path"`
	Name    string `json:"name"`
	Absorb  bool   `json:"absorb,omitempty"`
}

func (*gitDirStep) Kind() string      { return "submodule-git-dir" }
func (s *gitDirStep) Subject() string { return path.Join(s.Project, s.Path) }

func (*gitDirStep) Reach() journal.Reach { return journal.Paths }

func (s *gitDirStep) Do(ctx context.Context, site *journal.Site) error {
	return s.move(ctx, site, s.Absorb)
}

func (s *gitDirStep) Revert(ctx context.Context, site *journal.Site) error {
	return s.move(ctx, site, !s.Absorb)
}

func (s *gitDirStep) move(ctx context.Context, site *journal.Site, absorb bool) error {
	if err := checkSubmodule(site, s.Subject(), s.Name); err != nil {
		return err
	}
	return inRoot(site, s.Project, func(root *git.Repository) error {
		if absorb {
			return root.Absorb(ctx, s.Path, s.Name)
		}
		return root.Release(ctx, s.Path, s.Name)
	})
}

func (s *gitDirStep) Obstacles(_ context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return s.obstacles(site, !s.Absorb)
}

func (s *gitDirStep) RedoObstacles(_ context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return s.obstacles(site, s.Absorb)
}

func (s *gitDirStep) obstacles(site *journal.Site, absorb bool) (obstacles []vcs.Obstacle, err error) {
	if err := site.Door().Check(s.Subject()); err != nil {
		return nil, err
	}
	err = inRoot(site, s.Project, func(root *git.Repository) error {
		if absorb && root.Stores(s.Name) && root.StoredAs(s.Path) != s.Name {
			obstacles = []vcs.Obstacle{{Problem: "git now keeps another repository for the submodule " + s.Name}}
		}
		return nil
	})
	return obstacles, err
}

// A settingsStep changes the root's git settings. An empty value is an unset key.
type settingsStep struct {
	journal.Unopposed
	Project string            `json:"project"`
	Old     map[string]string `json:"old"`
	New     map[string]string `json:"new"`
}

func newSettingsStep(ctx context.Context, repo *git.Repository, place string, values map[string]string) (*settingsStep, error) {
	if err := repo.CheckUnlocked("config"); err != nil {
		return nil, err
	}
	config, err := repo.OwnSettings(ctx)
	step := &settingsStep{Project: place, Old: map[string]string{}, New: values}
	valueOf := config.Getter()
	for key := range values {
		step.Old[key] = valueOf(key)
	}
	return step, err
}

func (*settingsStep) Kind() string      { return "submodule-settings" }
func (s *settingsStep) Subject() string { return s.Project }

func (*settingsStep) Reach() journal.Reach { return journal.Settings }

func (s *settingsStep) Do(ctx context.Context, site *journal.Site) error {
	return inRoot(site, s.Project, func(root *git.Repository) error { return root.ChangeSettings(ctx, s.New) })
}

func (s *settingsStep) Revert(ctx context.Context, site *journal.Site) error {
	return inRoot(site, s.Project, func(root *git.Repository) error { return root.ChangeSettings(ctx, s.Old) })
}

// An indexStep gives the paths in New their entries, and stages Files as they are on disk. Old has all of those paths.
type indexStep struct {
	Project string                     `json:"project"`
	Old     map[string]git.StagedEntry `json:"old"`
	New     map[string]git.StagedEntry `json:"new"`
	Files   []string                   `json:"files"`
	// IsFirstConversion is set if it converts the outermost root, and that held no components before.
	IsFirstConversion bool `json:"firstConversion,omitempty"`
}

func (*indexStep) Kind() string      { return "submodule-index" }
func (s *indexStep) Subject() string { return s.Project }

func (*indexStep) Reach() journal.Reach { return journal.Checkout }
func (*indexStep) ChangesOnlyIndex()    {}

// ConvertsSubmodules implements journal.Converter.
func (s *indexStep) ConvertsSubmodules() bool { return s.IsFirstConversion }

func (s *indexStep) Do(ctx context.Context, site *journal.Site) error {
	return inRoot(site, s.Project, func(root *git.Repository) error {
		staged, err := root.Staged(ctx)
		if err != nil {
			return err
		}
		if name := s.stagedOtherwise(staged); name != "" {
			return vcs.Outdated("something else was staged at " + name)
		}
		// git would not stage a file whose entry tells it not to look, so those entries go first.
		entries := maps.Clone(s.New)
		for _, file := range s.Files {
			entries[file] = git.StagedEntry{Mode: staged[file].Mode, ID: staged[file].ID}
		}
		if err := root.Restage(ctx, entries); err != nil {
			return err
		}
		return root.Stage(ctx, s.Files...)
	})
}

// stagedOtherwise returns a path whose entry the step would replace without knowing of it, or "".
func (s *indexStep) stagedOtherwise(staged map[string]git.StagedEntry) string {
	for _, name := range slices.Sorted(maps.Keys(s.Old)) {
		if entry, isGiven := s.New[name]; staged[name] != s.Old[name] && (!isGiven || staged[name] != entry) {
			return name
		}
	}
	return ""
}

func (s *indexStep) Revert(ctx context.Context, site *journal.Site) error {
	return inRoot(site, s.Project, func(root *git.Repository) error { return root.Restage(ctx, s.Old) })
}

func (s *indexStep) RedoObstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return s.Obstacles(ctx, site)
}

func (s *indexStep) Obstacles(ctx context.Context, site *journal.Site) (obstacles []vcs.Obstacle, err error) {
	err = inRoot(site, s.Project, func(root *git.Repository) error {
		staged, err := root.Staged(ctx)
		for name, entry := range s.New {
			if staged[name] != entry && staged[name] != s.Old[name] {
				obstacles = append(obstacles, vcs.Obstacle{Problem: "something else has been staged at " + name})
			}
		}
		return err
	})
	return obstacles, err
}
