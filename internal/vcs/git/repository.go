package git

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/smallfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// A Repository is a git working tree or, inside this package, a bare repository.
type Repository struct {
	site
	// gitDir holds what is this tree's own, and commonDir what it shares with linked worktrees.
	gitDir, commonDir string
}

// Open returns the repository whose tree starts exactly at dir, or vcs.ErrNoRepository.
func (s *System) Open(dir string) (vcs.Repository, error) {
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
	dotGit := filepath.Join(dir, ".git")
	r := &Repository{site: site{system: s, dir: dir}, gitDir: dotGit, commonDir: dotGit}
	if smallfile.Exists(r.own("HEAD")) {
		return r, nil
	}
	_, err := os.Lstat(r.own("HEAD"))
	if err != nil && !smallfile.IsAbsent(err) {
		return nil, err
	}
	if r.gitDir, err = readPointer(dotGit, "gitdir: "); err != nil || !smallfile.Exists(r.own("HEAD")) {
		if r.gitDir = strayGitDir(dir); r.gitDir == "" {
			return nil, fmt.Errorf("%s: %w", dir, vcs.ErrNoRepository)
		}
	}
	if r.commonDir, err = readPointer(r.own("commondir"), ""); err != nil {
		r.commonDir = r.gitDir
	}
	return r, nil
}

// From returns repo as git's own type, for what no other system can do. It reports false for a
// repository of another system, and for nil.
func From(repo vcs.Repository) (*Repository, bool) {
	r, isGit := repo.(*Repository)
	return r, isGit
}

// bare returns the bare repository at dir.
func (s *System) bare(dir string) *Repository {
	return &Repository{site: site{system: s, dir: dir, isBare: true}, gitDir: dir, commonDir: dir}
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

func (r *Repository) isLinkedWorktree() bool { return r.gitDir != r.commonDir }

// readPointer follows a file that holds a path, which may be relative to the file's directory.
func readPointer(file, prefix string) (string, error) {
	data, err := smallfile.Read(file)
	if err != nil {
		return "", err
	}
	target, ok := strings.CutPrefix(strings.TrimRight(string(data), "\r\n"), prefix)
	if !ok || target == "" {
		return "", fmt.Errorf("%s names no directory", file)
	}
	if filepath.IsAbs(target) {
		return filepath.Clean(target), nil
	}
	// git follows symbolic links before it follows "..".
	from, err := filepath.EvalSymlinks(filepath.Dir(file))
	return filepath.Join(from, target), err
}
