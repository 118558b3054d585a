package git

import (
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
	"github.com/scmproj/git-scmproj/meta"
)

// A Repository is a git working tree or, inside this package, a bare repository.
type Repository struct {
	site
	// gitDir holds what is this tree's own, and commonDir what it shares with linked worktrees.
	gitDir, commonDir string
	// pushRemote is set by PushingTo.
	pushRemote string
	// standsForRemote is set in a new clone from a vault, if the remote did not answer.
	standsForRemote bool
}

// Open returns the repository whose tree starts exactly at dir, or vcs.ErrNoRepository.
func (s *System) Open(dir string) (vcs.Complete, error) {
	r, err := s.At(dir)
	if err != nil {
		return nil, err
	}
	return r, nil
}

// Init makes an empty repository in dir.
func (s *System) Init(ctx context.Context, dir string) (vcs.Repository, error) {
	if _, err := (site{system: s, dir: dir}).run(ctx, "init", "-q"); err != nil {
		return nil, err
	}
	return s.Open(dir)
}

// At returns the repository whose tree starts exactly at dir, or vcs.ErrNoRepository.
func (s *System) At(dir string) (*Repository, error) {
	dirs, err := gitdir.Find(dir)
	if err != nil {
		return nil, err
	}
	return &Repository{site: site{system: s, dir: dir}, gitDir: dirs.Own, commonDir: dirs.Common}, nil
}

// From returns repo as git's own type, for what no other system can do. It reports false for a
// repository of another system, and for nil.
func From(repo vcs.Repository) (*Repository, bool) {
	r, isGit := repo.(*Repository)
	return r, isGit
}

// bare returns the bare repository at dir.
func (s *System) bare(dir string) *Repository {
	return &Repository{site: site{system: s, dir: dir, traits: gitrun.Traits{IsBare: true}}, gitDir: dir, commonDir: dir}
}

// Kind is meta.Git.
func (r *Repository) Kind() meta.VCS { return meta.Git }

// Dir is the root of the working tree.
func (r *Repository) Dir() string { return r.dir }

// ControlDir is this tree's own git directory.
func (r *Repository) ControlDir() string { return r.gitDir }

// own, shared and file turn a path with slashes into one in the tree's own git directory, in the
// common one, and in the working tree.
func (r *Repository) own(name string) string    { return filepath.Join(r.gitDir, name) }
func (r *Repository) shared(name string) string { return filepath.Join(r.commonDir, name) }
func (r *Repository) file(name string) string   { return filepath.Join(r.dir, name) }

// door is the way to change the working tree. Like git, it follows no link there.
func (r *Repository) door() files.Door { return files.Door{Root: r.dir} }

func (r *Repository) isLinkedWorktree() bool { return r.gitDir != r.commonDir }

func (r *Repository) dirs() gitdir.Dirs { return gitdir.Dirs{Own: r.gitDir, Common: r.commonDir} }

// Underway names the operation that the user has not finished, or returns "".
func (r *Repository) Underway(ctx context.Context) string {
	if operation := r.dirs().Underway(); operation != "" || !r.refStore().IsReftable() {
		return operation
	}
	if id, _ := r.ref(ctx, "CHERRY_PICK_HEAD"); id != "" {
		return "cherry-pick"
	}
	if id, _ := r.ref(ctx, "REVERT_HEAD"); id != "" {
		return "revert"
	}
	return ""
}

// Around returns the repository that dir lies in, or nil, and the way down to dir, with slashes.
func (s *System) Around(dir string) (*Repository, string) {
	for at := dir; ; at = filepath.Dir(at) {
		if repo, err := s.At(at); err == nil {
			below, _ := filepath.Rel(at, dir)
			return repo, filepath.ToSlash(below)
		}
		if at == filepath.Dir(at) {
			return nil, ""
		}
	}
}

// siteAround returns the site of the repository that dir lies in, or nowhere.
func (s *System) siteAround(dir string) site {
	if r, _ := s.Around(dir); r != nil {
		return r.site
	}
	return s.nowhere()
}

// siteAt returns the site of the repository that starts at dir, or nowhere.
func (s *System) siteAt(dir string) site {
	if r, err := s.At(dir); err == nil && dir != "" {
		return r.site
	}
	return s.nowhere()
}

// repository returns the one that is at the site, or vcs.ErrNoRepository.
func (s site) repository() (*Repository, error) {
	switch {
	case s.dir == "":
		return nil, vcs.ErrNoRepository
	case s.traits.IsBare:
		return s.system.bare(s.dir), nil
	}
	return s.system.At(s.dir)
}
