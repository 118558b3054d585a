package git

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/cache"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

// maxCachedFiles is how many packs and indexes an entry gathers before they are made into one.
const maxCachedFiles = 100

// A slot is one URL's place in the cache. Whoever downloads from the URL holds it, so the next
// finds in the cache what the first one got. A failure to use or fill the cache is never an error.
type slot struct {
	sync.Mutex
	system *System
	// url is after url.<base>.insteadOf, and empty for one that is not cached.
	url string
	// entry is what the cache has, or nil. It is loaded when the slot is taken.
	entry *cache.Entry
	// isFresh is set once this command has seen all of the remote's branches and tags.
	isFresh bool
}

func (s *System) cache() cache.Cache { return cache.Cache{Dir: s.options.CacheDir} }

// TrimCache removes the cache's entries that were not used for that long. With dryRun it only counts.
func (s *System) TrimCache(_ context.Context, unusedFor time.Duration, dryRun bool) (cache.Trimmed, error) {
	return s.cache().Trim(unusedFor, dryRun)
}

// takeSlot locks the slot of url. The caller unlocks it.
func (s site) takeSlot(ctx context.Context, url string) *slot {
	taken := &slot{system: s.system}
	// git links the objects of a plain path itself, with any that the user never published.
	if config, err := s.settings(ctx); err == nil && s.system.options.CacheDir != "" && !repourl.IsPath(config.RewriteURL(url)) {
		taken.url = config.RewriteURL(url)
		taken, _ = s.system.slots.Get(cache.Key(taken.url), func() (*slot, error) { return taken, nil })
	}
	taken.Lock()
	if taken.url != "" {
		taken.entry = s.system.cache().Load(taken.url)
	}
	return taken
}

// has reports whether spec is the id of a commit in the cache.
func (c *slot) has(spec string) bool {
	if c.entry == nil {
		return false
	}
	objects := gitobject.Open(c.entry.ObjectDir)
	defer objects.Close()
	_, err := objects.Commit(asID(spec))
	return err == nil
}

// isCutOff reports whether --offline keeps us from the remote, so that the cache is all that we can get.
func (c *slot) isCutOff() bool { return c.system.options.Offline && !repourl.IsLocal(c.url) }

// suffices reports whether the remote need not, or cannot, be asked about spec and the followed branch.
func (c *slot) suffices(from vcs.Source, spec string) bool {
	if c.isFresh || c.isCutOff() || !c.has(spec) {
		return c.isFresh || c.isCutOff()
	}
	return followsDefault(from) || from.BranchOptional || looksLikeID(from.Branch) || firstMeaning(from.Branch, "", c.entry.Refs) != ""
}

// unpack makes a repository in dir from the cache, with no files and with rename's names for the
// remote's refs, where "" leaves one out. It returns nil, and forgets the entry, if that is damaged.
func (c *slot) unpack(ctx context.Context, dir string, rename func(theirs string) string) *Repository {
	refs := map[string]vcs.Revision{}
	var example vcs.Revision
	for name, id := range c.entry.Refs {
		refs[rename(name)], example = id, id
	}
	delete(refs, "")
	r, err := c.system.create(ctx, dir, example)
	if err == nil {
		err = errors.Join(c.entry.Install(r.shared("objects/pack"), r.packMode()), r.writeFirstRefs(ctx, refs))
	}
	if err != nil {
		_ = os.RemoveAll(dir)
		c.entry, c.isFresh = nil, false
		return nil
	}
	return r
}

// serve calls use with a temporary repository that stands in for the remote as the cache has it.
// It reports whether that was done and went well.
func (c *slot) serve(ctx context.Context, use func(standIn *Repository) error) bool {
	scratch, err := c.system.cache().Scratch()
	if err != nil {
		return false
	}
	defer os.RemoveAll(scratch)
	r := c.unpack(ctx, filepath.Join(scratch, scratchName), func(theirs string) string { return theirs })
	if r == nil || r.appendConfig("[uploadpack]\n\tallowAnySHA1InWant = true\n") != nil {
		return false
	}
	if branch := c.entry.DefaultBranch; branch != "" && r.linkNewRef(ctx, "HEAD", branchRefs+branch) != nil {
		return false
	}
	return use(r) == nil
}

// remember stores a clone that has nothing but what came from the cache and the remote.
func (c *slot) remember(ctx context.Context, r *Repository) {
	if c.url == "" || !r.isWholeAndPacked(ctx) {
		return
	}
	entry, err := c.entry.With(r.shared("objects/pack"))
	if err != nil || c.entry != nil && !c.isFresh && len(entry.Files) == len(c.entry.Files) {
		return
	}
	for name := range entry.Refs {
		if !strings.HasPrefix(name, fetchedRefs) {
			delete(entry.Refs, name)
		}
	}
	origin, err := r.origin(ctx)
	if err != nil {
		return
	}
	fetchedTags := r.fetchedTags()
	for theirs, ours := range map[string]string{branchRefs: origin.branches(), tagRefs: tagRefs, fetchedRefs: fetchedRefs} {
		refs, err := r.ListRefs(ctx, ours)
		if err != nil {
			return
		}
		for name, id := range refs {
			// A root is cloned where the user can tag it meanwhile.
			if ours != tagRefs || fetchedTags.has(name, id) {
				entry.Refs[theirs+name] = id
			}
		}
	}
	if entry.DefaultBranch, err = r.defaultBranch(ctx, origin); err == nil && len(entry.Refs) > 0 {
		c.store(ctx, entry)
	}
}

// isWholeAndPacked reports whether the packs alone hold all of the history.
func (r *Repository) isWholeAndPacked(ctx context.Context) bool {
	dirs, err := os.ReadDir(r.shared("objects"))
	for _, dir := range dirs {
		if dir.Name() != "pack" && dir.Name() != "info" {
			return false
		}
	}
	return err == nil && r.isWhole(ctx)
}

func (c *slot) store(ctx context.Context, entry *cache.Entry) {
	if entry.Equal(c.entry) || c.system.cache().Store(c.url, entry) != nil {
		// What the cache has is now older than what this command has seen.
		c.isFresh = c.isFresh && entry.Equal(c.entry)
		return
	}
	if c.entry = c.system.cache().Load(c.url); c.entry != nil && len(c.entry.Files) > maxCachedFiles {
		c.serve(ctx, func(standIn *Repository) error { return c.compact(ctx, standIn) })
	}
}

func (c *slot) compact(ctx context.Context, standIn *Repository) error {
	if _, err := standIn.run(ctx, "repack", "-q", "-a", "-d", "-n"); err != nil {
		return err
	}
	entry, err := (&cache.Entry{DefaultBranch: c.entry.DefaultBranch, Refs: c.entry.Refs}).With(standIn.shared("objects/pack"))
	if err == nil {
		err = c.system.cache().Store(c.url, entry)
	}
	c.entry = c.system.cache().Load(c.url)
	return err
}
