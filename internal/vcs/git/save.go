package git

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Save stores the files at paths in a commit shaped like a stash: its tree has them as they are on
// disk, with no filter, and its last parent has them as they are staged.
func (r *Repository) Save(ctx context.Context, paths []string) (vcs.Saved, error) {
	inIndex, err := r.stagedVersions(ctx, paths)
	if err != nil {
		return vcs.Saved{}, err
	}
	onDisk, err := r.storeFiles(ctx, paths)
	if err != nil {
		return vcs.Saved{}, err
	}
	marks, err := r.describeMarks(ctx, paths)
	if err != nil {
		return vcs.Saved{}, err
	}
	saved, err := r.saveVersions(ctx, inIndex, onDisk, marks)
	saved.Paths = paths
	return saved, err
}

func (r *Repository) saveVersions(ctx context.Context, inIndex, onDisk map[string]version, marks string) (vcs.Saved, error) {
	id, err := r.commitLayers(ctx, inIndex, onDisk, "Files that a checkout replaced\n\n"+marks, "")
	if err != nil {
		return vcs.Saved{}, err
	}
	name := savedRefs + time.Now().UTC().Format("20060102-150405-") + id.Short()
	return vcs.Saved{Name: name, ID: id, Paths: slices.Sorted(maps.Keys(onDisk))}, r.SetRefs(ctx, map[string]vcs.Revision{name: id})
}

// CheckSavable implements vcs.Mover.
func (r *Repository) CheckSavable(ctx context.Context, paths []string) error {
	if _, err := r.stagedVersions(ctx, paths); err != nil {
		return err
	}
	disk := r.disk()
	for _, path := range paths {
		if info := disk.lstat(path); info != nil && info.Mode().Type()&^(os.ModeDir|os.ModeSymlink) != 0 {
			return notSavable(path)
		}
	}
	return nil
}

func notSavable(path string) error {
	return fmt.Errorf("cannot save %s, which is neither a file nor a symbolic link", path)
}

func (r *Repository) stagedVersions(ctx context.Context, paths []string) (map[string]version, error) {
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	versions := map[string]version{}
	for _, path := range paths {
		if strings.HasSuffix(path, "/") {
			return nil, refusal.New("cannot save "+path+", which is a repository or cannot be read", "commit or discard the changes in it, or move it aside")
		}
		var settled bool
		if versions[path], settled = staged(index, path); !settled {
			return nil, refusal.New("cannot save "+path+", which has a conflict", "resolve it, then: "+vcs.ResolvedCommand(r.Kind(), r.dir, path))
		}
	}
	return versions, nil
}

// storeFiles writes the files and links at paths into the repository.
func (r *Repository) storeFiles(ctx context.Context, paths []string) (map[string]version, error) {
	disk := r.disk()
	versions := map[string]version{}
	var files []string
	for _, path := range paths {
		switch info := disk.lstat(path); {
		case info == nil || info.IsDir():
			versions[path] = version{}
		case info.Mode().IsRegular():
			versions[path], files = version{Mode: modeOf(info)}, append(files, path)
		default:
			target, err := os.Readlink(r.file(path))
			if err != nil {
				return nil, notSavable(path)
			}
			id, err := r.WriteBlob(ctx, []byte(filepath.ToSlash(target)))
			if err != nil {
				return nil, err
			}
			versions[path] = version{Mode: filemode.Symlink, ID: id}
		}
	}
	ids, err := r.hashObjects(ctx, files, "-w", "--no-filters")
	if err != nil {
		return nil, err
	}
	for i, path := range files {
		versions[path] = version{Mode: versions[path].Mode, ID: ids[i]}
	}
	return versions, nil
}

// commitLayers lays the staged versions over HEAD, and those on disk over that, with a commit for each, as git stash
// does. The result keeps the commit also, if that is set.
func (r *Repository) commitLayers(ctx context.Context, inIndex, onDisk map[string]version, message string, also vcs.Revision) (id vcs.Revision, err error) {
	head, err := r.ref(ctx, "HEAD")
	if err != nil {
		return "", err
	}
	err = r.withIndexOf(ctx, head, func(index indexFile) error {
		if err := index.set(ctx, inIndex); err != nil {
			return err
		}
		staged, err := index.commit(ctx, "Staged files", head, also)
		if err := cmp.Or(err, index.set(ctx, onDisk)); err != nil {
			return err
		}
		id, err = index.commit(ctx, message, head, staged)
		return err
	})
	return id, err
}

// A savedFile is one path of a vcs.Saved: as the revision had it, as it was staged, and on disk.
type savedFile struct {
	committed, staged, onDisk version
	marks                     marks
}

// readSaved returns what saved holds. It was made while base was checked out.
func (r *Repository) readSaved(ctx context.Context, saved *vcs.Saved, base vcs.Revision) (map[string]savedFile, error) {
	if saved == nil {
		return nil, nil
	}
	out, err := r.run(ctx, "rev-list", "--parents", "--format=%b", "-1", "--end-of-options", cmp.Or(string(saved.ID), saved.Name), "--")
	if err != nil {
		return nil, fmt.Errorf("the files saved as %s are gone: %w", saved.Name, err)
	}
	heading, body, _ := strings.Cut(strings.TrimPrefix(out, "commit "), "\n")
	ids, marks := strings.Fields(heading), parseMarks(body)
	var trees [3]map[string]difference
	for i, rev := range []string{string(base), ids[len(ids)-1], ids[0]} {
		if trees[i], err = r.treeDiff(ctx, "", vcs.Revision(rev)); err != nil {
			return nil, err
		}
	}
	files := map[string]savedFile{}
	for _, path := range saved.Paths {
		files[path] = savedFile{committed: trees[0][path].To, staged: trees[1][path].To, onDisk: trees[2][path].To, marks: marks[path]}
	}
	return files, nil
}

// nameSaved gives the saved files their ref again, if a revert took it away.
func (r *Repository) nameSaved(ctx context.Context, saved *vcs.Saved) error {
	if saved == nil || saved.ID == "" {
		return nil
	}
	if id, err := r.ref(ctx, saved.Name); err != nil || id != "" {
		return err
	}
	return r.SetRefs(ctx, map[string]vcs.Revision{saved.Name: saved.ID})
}

// Unsave drops the ref of files that are back in the tree, which would go on counting as a stash.
func (r *Repository) Unsave(ctx context.Context, saved vcs.Saved) error {
	if saved.ID == "" {
		return nil
	}
	return r.retireRef(ctx, saved.Name, saved.ID)
}

// SetAside saves the files at these paths, and then makes them as HEAD has them.
func (r *Repository) SetAside(ctx context.Context, paths []string) (vcs.Saved, error) {
	at, err := r.Position(ctx)
	if err != nil {
		return vcs.Saved{}, err
	}
	saved, err := r.Save(ctx, paths)
	if err != nil {
		return saved, err
	}
	return saved, r.discardSaved(ctx, vcs.Move{From: at, Saved: &saved})
}
