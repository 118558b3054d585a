package git

import (
	"context"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// supply fetches spec from the cache, if that has it: an id or, with no network, a tag. It returns
// "" if not.
func (c *slot) supply(ctx context.Context, f fetcher, spec string) (rev vcs.Revision) {
	if c.entry == nil {
		return ""
	}
	id := asID(spec)
	refspec := string(id) + ":" + fetchedRefs + string(id)
	if tag := firstMeaning(spec, tagRefs, c.entry.Refs); c.isCutOff() && tag != "" {
		id, refspec = c.entry.Refs[tag], f.remote.refspec(tag)
	} else if !c.has(spec) {
		return ""
	}
	c.serve(ctx, func(standIn *Repository) (err error) {
		f.standIn = standIn.dir
		f.advanceFollowed(ctx, c.entry.Refs, c.entry.DefaultBranch)
		if rev, err = f.repo.peel(ctx, id); isUnknown(err) {
			if err = f.run(ctx, f.depth(), refspec); err == nil {
				rev, err = f.repo.peel(ctx, id)
			}
		}
		return err
	})
	return rev
}

// takeBack adds to the cache what a fetch just brought into a repository that the user works in.
// refs are the remote's own, and git packs only what they reach, so nothing of the user's gets in.
func (c *slot) takeBack(ctx context.Context, r *Repository, refs map[string]vcs.Revision) {
	if c.entry == nil || !r.isWhole(ctx) {
		return
	}
	scratch := r.own("scmproj-packs")
	if os.RemoveAll(scratch) != nil || os.Mkdir(scratch, 0o777) != nil {
		return
	}
	defer os.RemoveAll(scratch)
	var revs []string
	for _, id := range refs {
		if !c.has(string(id)) {
			revs = append(revs, string(id))
		}
	}
	if len(revs) > 0 {
		args := []string{"pack-objects", "-q", "--revs", "--delta-base-offset", "--non-empty", filepath.Join(scratch, "pack")}
		if _, err := r.exec(ctx, call{Args: args, Stdin: joinLines(append(revs, negated(c.tipsIn(r))...))}); err != nil {
			return
		}
	}
	entry, err := c.entry.With(scratch)
	if err != nil {
		return
	}
	for name, id := range refs {
		if !clashesWithRef(name, entry.Refs) {
			entry.Refs[name] = id
		}
	}
	c.store(ctx, entry)
}

// tipsIn lists the cache's commits that r surely has too.
func (c *slot) tipsIn(r *Repository) []vcs.Revision {
	objects := r.objects()
	defer objects.Close()
	var tips []vcs.Revision
	for _, id := range c.entry.Refs {
		if commit, err := objects.Commit(id); err == nil {
			tips = append(tips, commit.ID)
		}
	}
	return tips
}
