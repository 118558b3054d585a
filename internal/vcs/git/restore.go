package git

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// A restoration puts some paths back. Whoever makes one has seen that nothing of value is there.
type restoration struct {
	// remove lists the files to delete first.
	remove []string
	// index holds the entries to set.
	index map[string]version
	// checkOut lists the paths for git to write from the index, and raw the ones to write with no filter.
	checkOut []string
	raw      map[string]version
	// marks are set last.
	marks map[string]marks
}

func newRestoration() restoration {
	return restoration{index: map[string]version{}, raw: map[string]version{}, marks: map[string]marks{}}
}

func (w restoration) isEmpty() bool {
	return len(w.remove)+len(w.index)+len(w.checkOut)+len(w.raw) == 0
}

// isHinderedBy reports whether newer work lies where the restoration needs a file or a directory.
func (w restoration) isHinderedBy(newer vcs.Obstacle) bool {
	nests := func(name string) bool { return isBelow(name, newer.Path) || isBelow(newer.Path, name) }
	return newer.Remedy == vcs.MoveAway || slices.ContainsFunc(w.remove, nests) || slices.ContainsFunc(slices.Collect(maps.Keys(w.index)), nests)
}

// restore deletes only the files in w.remove, and empty directories.
func (r *Repository) restore(ctx context.Context, w restoration) error {
	if err := r.removeFiles(w.remove); err != nil {
		return err
	}
	if err := r.ownIndex().set(ctx, w.index); err != nil {
		return err
	}
	if err := r.checkOutFiles(ctx, w.checkOut); err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(w.raw))
	ids := make([]vcs.Revision, len(names))
	for i, name := range names {
		ids[i] = w.raw[name].ID
	}
	err := r.StreamBlobs(ctx, ids, func(i int, _ int64, content io.Reader) error {
		return writeRaw(r.door(), names[i], w.raw[names[i]].Mode, w.marks[names[i]].permissions, content)
	})
	if err != nil {
		return err
	}
	return r.setMarks(ctx, w.marks)
}

func (r *Repository) removeFiles(names []string) error {
	disk := r.disk()
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !disk.hasFile(name) })
	for _, name := range names {
		if err := r.door().Remove(name); err != nil {
			return err
		}
		r.door().PruneAbove(name)
	}
	return nil
}

// checkOutFiles has git write files that are not on disk.
func (r *Repository) checkOutFiles(ctx context.Context, names []string) error {
	if len(names) == 0 {
		return nil
	}
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	for _, name := range names {
		r.door().RemoveEmpty(name)
	}
	if config.Bool("core.sparseCheckout", false) {
		if err := r.markFiles(ctx, skipWorktree, names); err != nil {
			return err
		}
		return r.reapplySparse(ctx)
	}
	write := []string{"checkout-index", "-u", "-z", "--stdin"}
	if _, err = r.unhooked().exec(ctx, call{Args: write, Stdin: joinNUL(names)}); err == nil {
		return nil
	}
	// The filter that failed the move may fail here too. The stored bytes are better than no file.
	optional := optionalFilters(config)
	if len(optional) == 0 || ctx.Err() != nil {
		return err
	}
	if removeErr := r.removeFiles(names); removeErr != nil {
		return errors.Join(err, removeErr)
	}
	_, err = r.unhooked().exec(ctx, call{Args: slices.Concat(optional, write), Stdin: joinNUL(names)})
	return err
}

// reapplySparse writes out what the sparse patterns hold, and takes away the rest. It is a merge of
// a tree with itself, which carries every change across.
func (r *Repository) reapplySparse(ctx context.Context) error {
	tree, err := r.ownIndex().writeTree(ctx)
	if err == nil {
		_, err = r.unhooked().run(ctx, "read-tree", "-m", "-u", "--no-recurse-submodules", string(tree), string(tree))
	}
	return err
}

func optionalFilters(config gitconfig.Config) []string {
	var args []string
	for _, entry := range config {
		if strings.HasPrefix(entry.Key, "filter.") && strings.HasSuffix(entry.Key, ".required") {
			args = append(args, "-c", entry.Key+"=false")
		}
	}
	return args
}

func writeRaw(door files.Door, name string, kind filemode.FileMode, permissions fs.FileMode, content io.Reader) error {
	door.RemoveEmpty(name)
	if err := door.MkdirAll(path.Dir(name)); err != nil {
		return err
	}
	if kind == filemode.Symlink {
		target, err := io.ReadAll(content)
		if err != nil {
			return err
		}
		return door.Symlink(string(target), name)
	}
	mode := fs.FileMode(0o666)
	if kind == filemode.Executable {
		mode = 0o777
	}
	out, err := door.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, cmp.Or(permissions, mode))
	if err != nil {
		return err
	}
	_, err = io.Copy(out, content)
	return errors.Join(err, out.Close())
}
