package git

import (
	"context"
	"os"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// cachedTagsMark is a file in the git directory of a clone whose tags are the cache's, and have not been held to the
// remote's. git never moves a tag that it has, so one that was out of date would stay so for ever.
const cachedTagsMark = "scmproj-cached-tags"

func (r *Repository) markTagsAsCached() error {
	if len(r.fetchedTags()) == 0 {
		return nil
	}
	return os.WriteFile(r.shared(cachedTagsMark), nil, 0o666)
}

// ConfirmTags implements vcs.Remote.
func (r *Repository) ConfirmTags(ctx context.Context, from vcs.Source) {
	if !files.Exists(r.shared(cachedTagsMark)) {
		return
	}
	if remote, err := r.remoteAt(ctx, from.URL); err == nil {
		newFetcher(r, remote, from).mendCachedTags(ctx)
	}
}

// mendCachedTags makes the tags that came from the cache what the origin has now, and notes them in got. It leaves
// the user's own alone. If it fails, the next fetch tries again.
func (f fetcher) mendCachedTags(ctx context.Context) {
	if mark := f.repo.shared(cachedTagsMark); f.remote.isOrigin && files.Exists(mark) && f.compareTags(ctx) == nil {
		_ = os.Remove(mark)
	}
}

func (f fetcher) compareTags(ctx context.Context) error {
	r := f.repo
	listed, err := r.listUnpeeled(ctx, f.remote, "--refs", "--tags")
	if err != nil {
		return err
	}
	theirs, fetched := listed.Below(tagRefs), r.fetchedTags()
	ours, err := r.ListRefs(ctx, tagRefs)
	if err != nil {
		return err
	}
	var refspecs, updates []string
	moved := map[string]vcs.Revision{}
	for name, id := range ours {
		switch now := theirs[name]; {
		case now == id || !fetched.has(name, id):
		case now == "" || r.IsShallow():
			updates = append(updates, "delete "+tagRefs+name+" "+string(id))
		default:
			moved[name], refspecs = now, append(refspecs, f.remote.refspec(tagRefs+name))
			updates = append(updates, "update "+tagRefs+name+" "+string(now)+" "+string(id))
		}
	}
	if err := r.fetchOnly(ctx, f.remote, refspecs); err != nil {
		return err
	}
	if err := r.noteFetchedTags(moved); err != nil {
		return err
	}
	for name, id := range moved {
		f.got[tagRefs+name] = id
	}
	return r.updateRefs(ctx, updates)
}
