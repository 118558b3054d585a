package git

import (
	"cmp"
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Followed says what from.Branch stood for when the remote was last fetched: the name of a branch,
// the remote's default among them, or the full ref of a tag. It returns "" if nothing here tells.
func (r *Repository) Followed(ctx context.Context, from vcs.Source) (string, error) {
	remote, err := r.remoteAt(ctx, from.URL)
	if err != nil {
		return "", err
	}
	if !followsDefault(from) {
		for _, ref := range meanings(from.Branch) {
			if _, err := r.lastFetched(ctx, remote, ref); !isUnknown(err) {
				return strings.TrimPrefix(ref, branchRefs), err
			}
		}
		if !from.BranchOptional {
			return "", nil
		}
	}
	return r.defaultBranch(ctx, remote)
}

// IsBranchAndTag reports whether url was last seen to have both of that name. Tools differ in which they take.
func (r *Repository) IsBranchAndTag(ctx context.Context, url, name string) bool {
	remote, err := r.remoteAt(ctx, url)
	_, branchErr := r.lastFetched(ctx, remote, branchRefs+name)
	_, tagErr := r.lastFetched(ctx, remote, tagRefs+name)
	return cmp.Or(err, branchErr, tagErr) == nil
}

// FollowedBranch returns the name of the branch that from follows, or "" for a tag or a commit, and its tip
// when last fetched. A name that nothing here explains is taken for a branch that was not fetched yet.
func (r *Repository) FollowedBranch(ctx context.Context, from vcs.Source) (string, vcs.Revision, error) {
	name, tip, err := r.followedBranch(ctx, from)
	if name != "" || err != nil {
		return name, tip, err
	}
	if from.Branch == "" || from.BranchOptional {
		name, _, err = r.DefaultBranch(ctx)
		if name == "" || err != nil {
			return "", "", err
		}
		_, tip, err = r.followedBranch(ctx, vcs.Source{URL: from.URL, Branch: name})
		return name, tip, err
	}
	name = strings.TrimPrefix(from.Branch, branchRefs)
	if tag, err := r.Followed(ctx, from); tag != "" || err != nil || strings.HasPrefix(name, "refs/") || looksLikeID(name) || !isBranchName(name) {
		return "", "", err
	}
	return name, "", nil
}

// followedBranch returns the remote's branch that from stands for, and its tip when last fetched.
func (r *Repository) followedBranch(ctx context.Context, from vcs.Source) (string, vcs.Revision, error) {
	for _, url := range []string{from.URL, ""} {
		remote, err := r.remoteAt(ctx, url)
		if err != nil {
			return "", "", err
		}
		names := branchMeanings(from.Branch)
		if _, err := r.lastFetched(ctx, remote, from.Branch); followsDefault(from) || from.BranchOptional && isUnknown(err) {
			name, err := r.defaultBranch(ctx, remote)
			if err != nil {
				return "", "", err
			}
			names = []string{name}
		}
		for _, name := range names {
			if tip, err := r.ref(ctx, remote.branches()+name); err != nil || tip != "" {
				return name, tip, err
			}
		}
	}
	return "", "", nil
}

// FollowedTag returns the commit of the tag that from follows, or "" if that is a branch or is not here. As a rule, no process.
func (r *Repository) FollowedTag(ctx context.Context, from vcs.Source) vcs.Revision {
	if from.Branch == "" || strings.HasPrefix(from.Branch, branchRefs) {
		return ""
	}
	id, _ := r.ref(ctx, tagRefs+strings.TrimPrefix(from.Branch, tagRefs))
	if id == "" {
		return ""
	}
	if branch, _, _ := r.followedBranch(ctx, from); branch != "" {
		return ""
	}
	commit, _ := r.peel(ctx, id)
	return commit
}
