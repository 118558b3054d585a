package git

import (
	"context"
	"errors"
	"os"
	"path"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// repointingMark names a file that is there while the origin may have url, and not yet its branches.
func (r *Repository) repointingMark(url string) string {
	return r.shared("scmproj-repointing-" + path.Base(remote{url: url}.private()))
}

// CheckSetOrigin implements vcs.Settings.
func (r *Repository) CheckSetOrigin() error { return r.CheckUnlocked("config") }

// SetOrigin points the origin at url, or with "" removes it. What the old URL had is set aside, and
// still counts as published; what was fetched from the new one becomes the origin's.
func (r *Repository) SetOrigin(ctx context.Context, url string) error {
	origin, err := r.origin(ctx)
	wasCutShort := files.Exists(r.repointingMark(origin.url))
	if err != nil || origin.url == url && !wasCutShort {
		return err
	}
	if head, _ := r.ref(ctx, "HEAD"); origin.url != "" && url != "" && files.Exists(r.file(gitmodulesFile)) {
		if err := r.followSubmoduleURLs(ctx, r.submodulesAt(ctx, head, origin.url), r.submodulesAt(ctx, head, url)); err != nil {
			return err
		}
	}
	key := "remote." + origin.name
	switch {
	case origin.url == "":
		err = r.setConfig(ctx, key+".fetch", origin.refspec(branchRefs+"*"))
	case wasCutShort:
	case repourl.Same(origin.url, url):
		return r.setConfig(ctx, key+".url", url)
	default:
		err = r.copyBranches(ctx, origin, remote{url: origin.url})
	}
	if err != nil {
		return err
	}
	if url == "" {
		_, err = r.run(ctx, "remote", "remove", origin.name)
		return errors.Join(err, os.RemoveAll(r.repointingMark(origin.url)))
	}
	if err := os.WriteFile(r.repointingMark(url), nil, 0o666); err != nil {
		return err
	}
	if err := r.setConfig(ctx, key+".url", url); err != nil {
		return err
	}
	if err := r.copyBranches(ctx, remote{url: url}, origin); err != nil {
		return err
	}
	return errors.Join(os.RemoveAll(r.repointingMark(origin.url)), os.RemoveAll(r.repointingMark(url)))
}

func (r *Repository) copyBranches(ctx context.Context, from, to remote) error {
	branches, err := r.ListRefs(ctx, from.branches())
	if err != nil {
		return err
	}
	existing, err := r.ListRefs(ctx, to.branches())
	if err != nil {
		return err
	}
	updates := map[string]vcs.Revision{}
	for name, id := range branches {
		if !clashesWithRef(name, existing) {
			updates[to.branches()+name] = id
		}
	}
	if err := r.SetRefs(ctx, updates); err != nil {
		return err
	}
	branch, err := r.defaultBranch(ctx, from)
	if err != nil || branch == "" {
		return err
	}
	return r.setDefaultBranch(ctx, to, branch)
}
