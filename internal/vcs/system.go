package vcs

import (
	"context"
	"os"

	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Revision is the full id of a commit.
type Revision = snapshot.Revision

// A System is one version control system. Its methods may be called in parallel.
type System interface {
	Kind() meta.VCS
	// Open returns the repository whose tree starts exactly at dir, or ErrNoRepository. No process.
	// A Repository keeps nothing that a later change on disk would make wrong, except its directory.
	Open(dir string) (Complete, error)
	// Claims reports whether url can only be one of this system's. No process and no network.
	Claims(url string) bool
	// Init makes an empty repository in dir, which exists.
	Init(ctx context.Context, dir string) (Repository, error)
	// Clone makes a repository in dir, which does not exist, with its tree at spec: an id, a tag or
	// another revision name, or "" for the tip of from.Branch. It ends on a branch as Prepare would
	// choose it, with prefer as Goal.Prefer. The result still works after dir is renamed.
	// When only spec is missing, the error is ErrUnknownRevision and the clone is returned too.
	Clone(ctx context.Context, dir string, from Source, spec, prefer string) (Repository, error)
	// CloneTemp is Clone into a temporary directory, to read a remote's history. The clone may have no
	// files on disk. The caller closes one that is returned, even with an error.
	CloneTemp(ctx context.Context, from Source, spec string) (*TempClone, error)
	// KnownSize returns about how many bytes a clone of url takes, or 0 if that is not known. No network.
	KnownSize(ctx context.Context, url string) int64
	// Reach asks whether a repository is at url, and downloads nothing.
	Reach(ctx context.Context, url string) error
	// CheckSource is Reach, and returns ErrUnknownRevision if the remote's names show that Clone would.
	CheckSource(ctx context.Context, from Source, spec string) error
	// Ignores names the keys that are set in from, and mean nothing to this system.
	Ignores(from Source) []string
	// Check reports whether the system's program runs and is new enough, and returns its version.
	Check(ctx context.Context) (version string, err error)
}

// A TempClone is a clone outside any workspace.
type TempClone struct {
	Repo Repository
	// Revision is the one that was asked for, or "" if the remote lacks it.
	Revision Revision
	// TempDir holds the clone, and nothing else.
	TempDir string
}

// Close deletes the clone.
func (c *TempClone) Close() error { return os.RemoveAll(c.TempDir) }

// Systems are the systems in use. The first is the default.
type Systems []System

// Open returns the repository, of any system, whose tree starts exactly at dir.
func (s Systems) Open(dir string) (Repository, error) {
	for _, system := range s {
		if repo, err := system.Open(dir); !IsNoRepository(err) {
			return repo, err
		}
	}
	return nil, ErrNoRepository
}

// For returns the system of that kind. With no kind, url decides.
func (s Systems) For(kind meta.VCS, url string) System {
	for _, system := range s {
		if system.Kind() == kind || kind == "" && system.Claims(url) {
			return system
		}
	}
	return s[0]
}
