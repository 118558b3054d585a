package git

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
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
	// Of a ref that cannot be read, for-each-ref only warns.
	out, err := d.repo.exec(ctx, call{Args: check})
	if err != nil {
		return vault.Damaged(d.Dir, d.repo.dir, err.Error())
	} else if said := strings.TrimSpace(string(out.Stderr)); strings.Contains(said, "refs/") && !d.Repair {
		return vault.Damaged(d.Dir, d.repo.dir, said)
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
		// It is never deleted, as nothing can tell all that it held.
		for d.KeptAs = place + damagedSuffix; files.Exists(d.KeptAs); {
			d.KeptAs += "+"
		}
		if err := files.Rename(place, d.KeptAs); err != nil {
			return err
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
	if err := r.initBare(ctx, config); err != nil {
		return err
	}
	return r.appendConfig(gitconfig.Section("uploadpack", "",
		gitconfig.Entry{Key: "allowAnySHA1InWant", Value: "true"}, gitconfig.Entry{Key: "allowFilter", Value: "true"}))
}

// initBare makes what a bare repository lacks, for the objects of one with the settings like.
func (r *Repository) initBare(ctx context.Context, like gitconfig.Config) error {
	format := "--object-format=" + cmp.Or(like.Get("extensions.objectFormat"), "sha1")
	// Any git can read plain files of refs.
	_, err := r.exec(ctx, call{Args: []string{"init", "-q", "--bare", "--template=", format}, Env: []string{"GIT_DEFAULT_REF_FORMAT=files"}})
	return err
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
