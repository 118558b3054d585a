package journal

import (
	"path"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A Site is the workspace that steps act on.
type Site struct {
	// Top is the outermost root.
	Top     string
	State   state.Dir
	Systems vcs.Systems
	Jobs    int
	// Kinds makes an empty step of each kind that other packages define.
	Kinds []func() Step
	// Brought tells the doors which symbolic links not to follow; see files.Door.
	Brought func(link string) (bool, error)
	// Smuggled, unless it is nil, reports whether another repository versions the .git or .bzr of this one.
	Smuggled func(vcs.Repository) bool
}

// Door is the way to change anything in the workspace, by its path from the outermost root.
func (s *Site) Door() files.Door { return files.Door{Root: s.Top, Brought: s.Brought} }

// StateDoor is the way to change anything in the state directory.
func (s *Site) StateDoor() files.Door { return files.Door{Root: string(s.State), Brought: s.Brought} }

// Path returns the absolute form of a path from the outermost root.
func (s *Site) Path(path string) string { return filepath.Join(s.Top, filepath.FromSlash(path)) }

// Open returns the repository at a path from the outermost root, unless that was brought, or is behind
// a link that was.
func (s *Site) Open(path string) (vcs.Repository, error) {
	if err := s.Door().Check(path); err != nil {
		return nil, err
	}
	repo, err := s.Systems.Open(s.Path(path))
	if err == nil && s.Smuggled != nil && s.Smuggled(repo) {
		return nil, vcs.ErrNoRepository
	}
	return repo, err
}

// checkWayTo refuses a path whose directory is reached through a link that was brought.
func (s *Site) checkWayTo(file string) error { return s.Door().Check(path.Dir(file)) }

// holdsTree reports whether something is at path. What lies behind a link that was brought is not the workspace's.
func (s *Site) holdsTree(path string) bool {
	return files.Exists(s.Path(path)) && !files.IsLinked(s.Door().Check(path))
}

// IfPresent does nothing for a repository that has been deleted since, or replaced by a link: it has nothing to revert.
func (s *Site) IfPresent(path string, use func(vcs.Repository) error) error {
	repo, err := s.Open(path)
	if vcs.IsNoRepository(err) || files.IsLinked(err) {
		return nil
	}
	if err != nil {
		return err
	}
	return use(repo)
}

// obstaclesIfPresent is IfPresent for a search for obstacles.
func (s *Site) obstaclesIfPresent(path string, find func(vcs.Repository) ([]vcs.Obstacle, error)) (obstacles []vcs.Obstacle, err error) {
	err = s.IfPresent(path, func(repo vcs.Repository) (err error) {
		obstacles, err = find(repo)
		return err
	})
	return obstacles, err
}

var errDeleted = refusal.New("it has been deleted since", "run the command itself again")

func (s *Site) openForRedo(path string) (vcs.Repository, error) {
	repo, err := s.Open(path)
	if vcs.IsNoRepository(err) {
		return nil, errDeleted
	}
	return repo, err
}
