package git

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Unpublished counts the commits in rev that no remote branch, and nothing that we fetched, reaches.
func (r *Repository) Unpublished(ctx context.Context, rev vcs.Revision) (int, error) {
	if rev == "" {
		return 0, nil
	}
	if !rev.IsGit() {
		return 0, unknown(string(rev))
	}
	if id, err := r.ref(ctx, fetchedRefs+string(rev)); err != nil || id == rev {
		return 0, err
	}
	published, err := r.publishedTips(ctx)
	if err != nil {
		return 0, err
	}
	return r.countOutside(ctx, []vcs.Revision{rev}, published)
}

// NeverPublished implements vcs.History.
func (r *Repository) NeverPublished(ctx context.Context, rev vcs.Revision) ([]vcs.Commit, error) {
	return r.outgoing(ctx, rev, true)
}

// publishedTips lists the commits and tags that a remote is known to have had, and the patches carried on those.
func (r *Repository) publishedTips(ctx context.Context) ([]vcs.Revision, error) {
	tips, err := r.tipsBelow(ctx, remoteRefs, fetchedRefs, privateRefs)
	for _, head := range r.fetchedHeads(ctx) {
		if !r.isOutdated(ctx, head) {
			tips = append(tips, head.id)
		}
	}
	return slices.Concat(tips, r.fetchedTags().ids(), r.carriedTips(ctx)), err
}

// countOutside counts the commits that one of tips reaches and none of known.
func (r *Repository) countOutside(ctx context.Context, tips, known []vcs.Revision) (int, error) {
	out, err := r.listOutside(ctx, tips, known, "--count")
	if out == "" || err != nil {
		return 0, err
	}
	return strconv.Atoi(out)
}

// isWithin reports whether one of known reaches rev, which must be here.
func (r *Repository) isWithin(ctx context.Context, rev vcs.Revision, known []vcs.Revision) (bool, error) {
	outside, err := r.countOutside(ctx, []vcs.Revision{rev}, known)
	return outside == 0 && err == nil, err
}

// commitsOutside lists what countOutside counts, the newest first.
func (r *Repository) commitsOutside(ctx context.Context, tips, known []vcs.Revision) ([]vcs.Revision, error) {
	out, err := r.listOutside(ctx, tips, known)
	return splitIDs(out), err
}

// listOutside runs git rev-list, unless it is plain that there is no such commit. It passes over empty ids.
func (r *Repository) listOutside(ctx context.Context, tips, known []vcs.Revision, options ...string) (string, error) {
	isKnown, isTip := lookup.Set(known), lookup.Set(tips)
	maps.DeleteFunc(isTip, func(tip vcs.Revision, _ bool) bool { return tip == "" || isKnown[tip] })
	if len(isTip) == 0 {
		return "", nil
	}
	tips = slices.Sorted(maps.Keys(isTip))
	known = slices.DeleteFunc(slices.Clone(known), func(id vcs.Revision) bool { return id == "" })
	if len(tips) == 1 {
		if found, _ := r.reaches(known, tips[0]); found {
			return "", nil
		}
	}
	revs := append(negated(known), idTexts(tips)...)
	return r.text(ctx, call{Args: append([]string{"rev-list", noLazyFetch, "--ignore-missing", "--stdin"}, options...), Stdin: joinLines(revs)})
}

// Outgoing lists the commits in rev that no remote is known to have had.
func (r *Repository) Outgoing(ctx context.Context, rev vcs.Revision) ([]vcs.Commit, error) {
	return r.outgoing(ctx, rev, false)
}

// outgoing with mindsReflogs also leaves out what a remote-tracking branch had before.
func (r *Repository) outgoing(ctx context.Context, rev vcs.Revision, mindsReflogs bool) ([]vcs.Commit, error) {
	if count, err := r.Unpublished(ctx, rev); count == 0 {
		return nil, err
	}
	published, err := r.publishedTips(ctx)
	if err != nil {
		return nil, err
	}
	if mindsReflogs {
		published = append(published, r.formerRemoteTips(ctx)...)
	}
	return r.Log(ctx, rev, published...)
}

// NewestPublished returns the newest commit of rev that a remote is known to have had, or "".
func (r *Repository) NewestPublished(ctx context.Context, rev vcs.Revision) (vcs.Revision, error) {
	outgoing, err := r.Outgoing(ctx, rev)
	if len(outgoing) == 0 || err != nil {
		return rev, err
	}
	return r.parentOf(ctx, outgoing[len(outgoing)-1].Revision)
}
