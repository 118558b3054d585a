package git

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

// fetchPastClashes runs a git fetch. That fails if the remote has given up a name such as release for
// release/1.0, or the other way round, while our copy of the old one stands. The copy then goes.
func (r *Repository) fetchPastClashes(ctx context.Context, from remote, t transfer) error {
	_, err := r.transfer(ctx, t)
	if _, failedHere := errors.AsType[*proc.ExitError](err); !failedHere || t.URL != from.url {
		return err
	}
	offered, listErr := r.listRemote(ctx, from, "refs/")
	if listErr != nil {
		return err
	}
	// A tag that may be the user's stays, and the remote's new one stays away.
	tags, _ := r.ListRefs(ctx, tagRefs)
	theirTags, fetchedTags := offered.Below(tagRefs), r.fetchedTags()
	stale := map[string]vcs.Revision{}
	var hasOwnClash bool
	for name, id := range tags {
		if clashes := clashesWithRef(name, theirTags); clashes && fetchedTags.has(name, id) {
			stale[tagRefs+name] = id
		} else if clashes {
			hasOwnClash = true
		}
	}
	for ours, theirs := range map[string]string{from.branches(): branchRefs, from.private(): "refs/"} {
		copies, _ := r.ListRefs(ctx, ours)
		now := offered.Below(theirs)
		for name, id := range copies {
			if clashesWithRef(name, now) {
				stale[ours+name] = id
			}
		}
	}
	if len(stale) == 0 && !hasOwnClash || r.dropCopies(ctx, stale) != nil {
		return err
	}
	if hasOwnClash {
		t.Args = slices.Insert(slices.Clone(t.Args), slices.Index(t.Args, "--"), "--no-tags")
	}
	_, err = r.transfer(ctx, t)
	return err
}

// dropCopies deletes our copies of refs that a remote has had. Their commits must not come to pass for the user's.
func (r *Repository) dropCopies(ctx context.Context, copies map[string]vcs.Revision) error {
	var deletions []string
	for name, id := range copies {
		if err := r.markFetched(ctx, id); err != nil {
			return err
		}
		deletions = append(deletions, "delete "+name+" "+string(id))
	}
	return r.updateRefs(ctx, deletions)
}

// notePushPastClashes makes the remote-tracking branch that git could not after a push, for the same reason.
func (r *Repository) notePushPastClashes(ctx context.Context, remote, branch string, tip vcs.Revision) error {
	prefix := remoteRefs + remote + "/"
	if !gitref.ValidName(prefix + branch) {
		return nil
	}
	copies, err := r.ListRefs(ctx, prefix)
	stale := map[string]vcs.Revision{}
	for _, name := range Clashing(branch, copies) {
		stale[prefix+name] = copies[name]
	}
	if len(stale) == 0 {
		return err
	}
	if err := r.dropCopies(ctx, stale); err != nil {
		return err
	}
	return r.SetRefs(ctx, map[string]vcs.Revision{prefix + branch: tip})
}
