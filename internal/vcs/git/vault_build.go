package git

import (
	"cmp"
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
)

// Beside a repository lie the one that is being built and the one that it replaces. No URL's place has a plus.
const buildingSuffix, damagedSuffix = "+new", "+damaged"

// damage looks at what is cheap to see, and for a repair at every object.
func (d *depositing) damage(ctx context.Context) error {
	if pack := cutPack(d.repo.dir); pack != "" {
		return vault.Damaged(d.Dir, pack, cutPackCause)
	}
	check := []string{"for-each-ref", "--format=%(objecttype)"}
	if d.Repair {
		check = []string{"fsck", "--no-dangling", "--no-progress"}
	}
	if _, err := d.repo.run(ctx, check...); err != nil {
		return vault.Damaged(d.Dir, d.repo.dir, err.Error())
	}
	return nil
}

// build fills a repository beside its place, so that no reader sees half of one. It goes on with what a killed run left.
func (d *depositing) build(ctx context.Context, place string) error {
	old := d.repo
	d.use(ctx, old.system, place+buildingSuffix)
	if err := d.create(ctx); err != nil {
		return err
	}
	if err := d.fill(ctx); err != nil {
		return err
	}
	if d.IsRepaired {
		if err := d.salvage(ctx, old); err != nil {
			return err
		}
		aside := place + damagedSuffix
		for files.Exists(aside) {
			aside += "+"
		}
		if err := files.Rename(place, aside); err != nil {
			return err
		}
		if len(d.Lost) == 0 {
			defer os.RemoveAll(aside)
		}
	}
	return files.Rename(d.repo.dir, place)
}

func (d *depositing) create(ctx context.Context) error {
	r := d.repo
	if err := os.MkdirAll(r.dir, 0o777); err != nil {
		return err
	}
	d.clearLeftovers()
	config, err := d.Pins[0].Holder.OwnSettings(ctx)
	if err != nil {
		return err
	}
	format := "--object-format=" + cmp.Or(config.Get("extensions.objectFormat"), "sha1")
	// Any git can read plain files of refs.
	if _, err := r.exec(ctx, call{Args: []string{"init", "-q", "--bare", "--template=", format}, Env: []string{"GIT_DEFAULT_REF_FORMAT=files"}}); err != nil {
		return err
	}
	return r.appendConfig(gitconfig.Section("uploadpack", "",
		gitconfig.Entry{Key: "allowAnySHA1InWant", Value: "true"}, gitconfig.Entry{Key: "allowFilter", Value: "true"}))
}

// clearLeftovers removes the locks of a killed run, which was the only writer.
func (d *depositing) clearLeftovers() {
	_ = os.RemoveAll(d.repo.shared("lfs/tmp"))
	_ = fs.WalkDir(os.DirFS(d.repo.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "lfs" {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() && (strings.HasSuffix(name, ".lock") || strings.HasPrefix(name, "objects/pack/tmp_")) {
			_ = os.Remove(d.repo.shared(name))
		}
		return nil
	})
}

// salvage gives a rebuilt repository the refs and LFS objects that only the damaged one had.
func (d *depositing) salvage(ctx context.Context, old *Repository) error {
	refs, err := fullRefs(ctx, old)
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
	if err := cmp.Or(context.Cause(ctx), d.setRefs(ctx, found)); err != nil {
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
