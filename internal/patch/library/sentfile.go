package library

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/wire"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// maxBundle is the most bytes that a patch in a file may have.
const maxBundle = 256 << 20

// A SentFile is a file that someone sent: a bundle with patches, or one record.
type SentFile struct {
	// Needs are commits of the library that it is for, by which its component is found.
	Needs []vcs.Revision

	path string
	refs wire.RefSet
	// hasOtherRefs is set if the bundle has branches that are no patches.
	hasOtherRefs bool
	record       []byte
	parsed       *record.Record
}

// Record returns the file's one record, or nil for a bundle.
func (f *SentFile) Record() *record.Record { return f.parsed }

// ReadSentFile checks the file at an absolute path, and takes in nothing yet.
func ReadSentFile(file string) (*SentFile, error) {
	info, err := os.Stat(file)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a plain file")
	case info.Size() > maxBundle:
		return nil, fmt.Errorf("it has more than %d MiB", maxBundle>>20)
	}
	bundle, err := wire.ReadBundle(file)
	if errors.Is(err, wire.ErrNoBundle) {
		return readLoneRecord(file, info.Size())
	}
	if err != nil {
		return nil, err
	}
	all := len(bundle.Branches)
	maps.DeleteFunc(bundle.Branches, func(branch string, _ vcs.Revision) bool { return !isPatch(branch) })
	if len(bundle.Branches) == 0 || len(bundle.Needs) == 0 {
		return nil, errors.New("the bundle holds no branch " + Prefix + "NAME that builds on a library")
	}
	return &SentFile{Needs: bundle.Needs, path: file, refs: bundle.RefSet, hasOtherRefs: len(bundle.Branches) < all}, nil
}

func readLoneRecord(file string, size int64) (*SentFile, error) {
	if size > record.MaxSize {
		return nil, fmt.Errorf("it is no git bundle, and too large for a record: %d bytes, and the limit is %d", size, record.MaxSize)
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	r, err := record.Parse(data)
	if err != nil {
		return nil, err
	}
	if r.Base == "" {
		return nil, errors.New("it has no base, by which its component is found")
	}
	return &SentFile{Needs: []vcs.Revision{r.Base}, record: data, parsed: &r}, nil
}

// Fits reports whether a repository has what the file builds on.
func (f *SentFile) Fits(ctx context.Context, repo *git.Repository) bool {
	return !slices.ContainsFunc(f.Needs, func(id vcs.Revision) bool {
		_, err := repo.Resolve(ctx, string(id))
		return err != nil
	})
}

// TakeIn stores the file in a repository that it fits, where Open then finds it.
func (f *SentFile) TakeIn(ctx context.Context, repo *git.Repository) error {
	if f.record != nil {
		id, err := wire.WriteRecord(ctx, repo, f.record)
		if err != nil {
			return err
		}
		return wire.KeepBundled(ctx, repo, wire.RefSet{Records: map[string]vcs.Revision{string(id): id}})
	}
	if err := wire.Unpack(ctx, repo, f.path, f.refs); err != nil {
		return err
	}
	for branch, tip := range f.refs.Branches {
		if commit, err := repo.Resolve(ctx, string(tip)); err != nil || commit != tip {
			return fmt.Errorf("its branch %s names no commit", branch)
		}
	}
	return wire.KeepBundled(ctx, repo, f.refs)
}
