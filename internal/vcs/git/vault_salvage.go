package git

import (
	"bytes"
	"cmp"
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// salvage gives a rebuilt repository the refs and LFS objects that only the damaged one had.
func (d *depositing) salvage(ctx context.Context, old *Repository) error {
	like, _ := d.repo.OwnSettings(ctx)
	// git opens no repository that has lost its HEAD, or an empty directory.
	if head, _ := files.Read(old.shared("HEAD")); !bytes.HasPrefix(head, []byte("ref: refs/")) {
		_ = os.Remove(old.shared("HEAD"))
	}
	_ = old.initBare(ctx, like)
	refs, err := old.fullRefs(ctx)
	if err != nil {
		d.Lost = append(d.Lost, "the list of its refs")
	}
	found, sources := map[string]vcs.Revision{}, []*Repository{d.Pins[0].Holder, old}
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		id := refs[name]
		switch {
		case d.refs[name] == id:
		case d.hasAllOf(ctx, id),
			slices.ContainsFunc(sources, func(from *Repository) bool { return d.copyFrom(ctx, from, id) == nil && d.hasAllOf(ctx, id) }),
			d.Unreached == nil && d.download(ctx, string(id)) == nil:
			if d.refs[name] != "" || clashesWithRef(name, d.refs) {
				name = vaultKept + string(id)
			}
			found[name] = id
		default:
			d.Lost = append(d.Lost, name)
		}
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	if err := d.setRefs(ctx, found); err != nil {
		return err
	}
	if err := cmp.Or(d.salvageUnnamed(ctx, old), d.salvageOwnFiles(ctx, old)); err != nil {
		return err
	}
	objects, _ := fs.Glob(os.DirFS(old.shared("lfs")), "objects/*/*/*")
	for _, object := range objects {
		pointer := lfsPointer{oid: lfsID(filepath.Base(object))}
		if len(pointer.oid) == lfsIDLength && !files.Exists(pointer.oid.in(d.repo.shared("lfs"))) && pointer.copyObject(old.shared("lfs/"+object), d.repo.shared("lfs")) != nil {
			d.Lost = append(d.Lost, "lfs/"+object)
		}
	}
	_, err = d.repo.run(ctx, "update-server-info")
	return err
}

// salvageUnnamed keeps the sound commits that no ref leads to any more.
func (d *depositing) salvageUnnamed(ctx context.Context, old *Repository) error {
	listed, _ := old.exec(ctx, call{Args: []string{"cat-file", "--batch-all-objects", "--batch-check=%(objecttype) %(objectname)"}})
	held, err := d.repo.run(ctx, "rev-list", "--all")
	if err != nil {
		return err
	}
	isHeld := lookup.Set(splitLines(held))
	var unnamed []string
	for _, line := range splitLines(string(listed.Stdout)) {
		if id, isCommit := strings.CutPrefix(line, "commit "); isCommit && !isHeld[id] {
			unnamed = append(unnamed, id)
		}
	}
	if len(unnamed) == 0 {
		return nil
	}
	// With the newest first, one ref keeps a whole line.
	if sorted, err := old.exec(ctx, call{Args: []string{"rev-list", "--no-walk", "--stdin"}, Stdin: joinLines(unnamed)}); err == nil {
		unnamed = splitLines(string(sorted.Stdout))
	}
	for _, name := range unnamed {
		if id := vcs.Revision(name); !d.hasAllOf(ctx, id) && d.copyFrom(ctx, old, id) == nil && d.hasAllOf(ctx, id) {
			if err := d.setRefs(ctx, map[string]vcs.Revision{vaultKept + name: id}); err != nil {
				return err
			}
		}
	}
	return context.Cause(ctx)
}

// salvageOwnFiles moves over what serves the repository, such as its hooks and settings.
func (d *depositing) salvageOwnFiles(ctx context.Context, old *Repository) error {
	rebuilt := []string{"HEAD", "info", "lfs", "objects", "packed-refs", "refs", "shallow"}
	entries, err := os.ReadDir(old.dir)
	for _, entry := range entries {
		switch name := entry.Name(); {
		case err != nil, slices.Contains(rebuilt, name):
		case name != "config":
			err = files.Rename(old.shared(name), d.repo.shared(name))
		default:
			if settings, _ := old.OwnSettings(ctx); settings.Bool("uploadpack.allowAnySHA1InWant", false) {
				text, _ := files.Read(old.shared(name))
				err = files.ReplaceDurably(d.repo.shared(name), text, 0o666)
			}
		}
	}
	return err
}
