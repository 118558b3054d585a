package git

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// fetchPastClashes runs a git fetch. That fails if the remote has given up a name such as release for
// release/1.0, or the other way round, while our copy of the old one stands. The copy then goes.
func (r *Repository) fetchPastClashes(ctx context.Context, from remote, t transfer) error {
	_, err := r.transfer(ctx, t)
	if _, failedHere := errors.AsType[*proc.ExitError](err); !failedHere || t.URL != from.url {
		return err
	}
	if hasDropped, dropErr := r.dropClashingCopies(ctx, from); !hasDropped || dropErr != nil {
		return err
	}
	_, err = r.transfer(ctx, t)
	return err
}

func (r *Repository) dropClashingCopies(ctx context.Context, from remote) (hasDropped bool, err error) {
	offered, err := r.listRemote(ctx, from, branchRefs, tagRefs)
	if err != nil {
		return false, err
	}
	var deletions []string
	for _, place := range [][2]string{{branchRefs, from.branches()}, {tagRefs, from.ours(tagRefs)}, {tagRefs, tagRefs}} {
		theirs, ours := offered.Below(place[0]), place[1]
		copies, err := r.ListRefs(ctx, ours)
		if err != nil {
			return false, err
		}
		for name, id := range copies {
			if !clashesWithRef(name, theirs) || ours == tagRefs && !r.fetchedTags().has(name, id) {
				continue
			}
			// Its commits must not come to pass for the user's.
			if err := r.markFetched(ctx, id); err != nil {
				return false, err
			}
			deletions = append(deletions, "delete "+ours+name+" "+string(id))
		}
	}
	return len(deletions) > 0, r.updateRefs(ctx, deletions)
}
