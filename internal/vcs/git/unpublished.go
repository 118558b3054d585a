package git

import (
	"context"
	"maps"
	"slices"
	"strconv"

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
	if count, err := r.Unpublished(ctx, rev); count == 0 {
		return nil, err
	}
	published, err := r.publishedTips(ctx)
	if err != nil {
		return nil, err
	}
	return r.Log(ctx, rev, append(published, r.formerRemoteTips(ctx)...)...)
}

// publishedTips lists the commits and tags that a remote is known to have had.
func (r *Repository) publishedTips(ctx context.Context) ([]vcs.Revision, error) {
	tips, err := r.tipsBelow(ctx, remoteRefs, fetchedRefs, privateRefs)
	return append(tips, r.fetchedTags()...), err
}

func (r *Repository) tipsBelow(ctx context.Context, prefixes ...string) ([]vcs.Revision, error) {
	var tips []vcs.Revision
	for _, prefix := range prefixes {
		refs, err := r.ListRefs(ctx, prefix)
		if err != nil {
			return nil, err
		}
		tips = slices.AppendSeq(tips, maps.Values(refs))
	}
	return tips, nil
}

// countOutside counts the commits that one of tips reaches and none of known.
func (r *Repository) countOutside(ctx context.Context, tips, known []vcs.Revision) (int, error) {
	isKnown := make(map[vcs.Revision]bool, len(known))
	for _, id := range known {
		isKnown[id] = true
	}
	tips = slices.DeleteFunc(slices.Clone(tips), func(tip vcs.Revision) bool { return tip == "" || isKnown[tip] })
	if len(tips) == 0 {
		return 0, nil
	}
	if len(tips) == 1 {
		if found, _ := r.reaches(known, tips[0]); found {
			return 0, nil
		}
	}
	revs := negated(known)
	for _, tip := range tips {
		revs = append(revs, string(tip))
	}
	out, err := r.text(ctx, call{Args: []string{"rev-list", noLazyFetch, "--ignore-missing", "--count", "--stdin"}, Stdin: joinLines(revs)})
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(out)
}
