package git

import (
	"context"
	"crypto/sha1"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// create makes an empty repository in dir, as git init would, for ids like example.
func (s *System) create(ctx context.Context, dir string, example vcs.Revision) (*Repository, error) {
	made := s.skeleton(ctx, dir)
	if isSHA1 := len(example) == 2*sha1.Size; !made.isPlain || !isSHA1 {
		format := "--object-format=sha256"
		if isSHA1 {
			format = "--object-format=sha1"
		}
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return nil, err
		}
		if _, err := (site{system: s, dir: dir}).run(ctx, "init", "-q", format); err != nil {
			return nil, err
		}
		return s.At(dir)
	}
	gitDir := filepath.Join(dir, ".git")
	if err := os.MkdirAll(gitDir, 0o777); err != nil {
		return nil, err
	}
	for _, name := range [...]string{"objects", "objects/pack", "refs", "refs/heads", "hooks"} {
		if err := os.Mkdir(filepath.Join(gitDir, name), 0o777); err != nil {
			return nil, err
		}
	}
	r := &Repository{site: site{system: s, dir: dir}, gitDir: gitDir, commonDir: gitDir}
	if err := os.WriteFile(r.own("config"), []byte(made.config), 0o666); err != nil {
		return nil, err
	}
	return r, r.linkNewRef(ctx, "HEAD", branchRefs+"main")
}

// The methods below write a repository that is being made, which nobody else knows of yet.

func (r *Repository) appendConfig(text string) error {
	file, err := os.OpenFile(r.shared("config"), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}

// writeFirstRefs gives refs to a repository that has none.
func (r *Repository) writeFirstRefs(ctx context.Context, refs map[string]vcs.Revision) error {
	if r.needsGitForRefs(ctx) {
		if err := r.SetRefs(ctx, refs); err != nil {
			return err
		}
		_, err := r.run(ctx, "pack-refs", "--all")
		return err
	}
	lines := []string{"# pack-refs with: sorted "}
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		lines = append(lines, string(refs[name])+" "+name)
	}
	return os.WriteFile(r.shared("packed-refs"), joinLines(lines), 0o666)
}

func (r *Repository) writeNewRef(ctx context.Context, name string, id vcs.Revision) error {
	if r.needsGitForRefs(ctx) {
		return r.SetRefs(ctx, map[string]vcs.Revision{name: id})
	}
	return writeCreating(r.shared(name), string(id)+"\n")
}

func (r *Repository) linkNewRef(ctx context.Context, name, target string) error {
	if r.needsGitForRefs(ctx) {
		_, err := r.run(ctx, "symbolic-ref", name, target)
		return err
	}
	return writeCreating(r.shared(name), "ref: "+target+"\n")
}

// packMode returns the permissions that git gives a pack here.
func (r *Repository) packMode() fs.FileMode {
	if head, err := os.Stat(r.own("HEAD")); err == nil {
		return head.Mode().Perm() & 0o444
	}
	return 0o444
}
