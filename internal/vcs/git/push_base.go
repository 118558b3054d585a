package git

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

// A PushBase is what the remote of a push has already.
type PushBase struct {
	// Revision is a commit that is here, of the branch that gets the push or, if that is new, of the default branch.
	// It is empty if none is known.
	Revision vcs.Revision
	// IsSettled is set if the push would change nothing, there or here.
	IsSettled bool
}

// LastPushBase returns the revision that AskPushBase will likely give, from our copies of the remote's branches.
func (r *Repository) LastPushBase(ctx context.Context, to vcs.Destination) vcs.Revision {
	for _, branch := range []string{to.Target, "HEAD"} {
		if tip, _ := r.copyOf(ctx, to.Remote, branch); tip != "" {
			return tip
		}
	}
	return ""
}

// AskPushBase asks the repository that a push goes to. Our copies will not do: a branch may have been deleted
// since, or the remote may be another server now. It moves no ref.
func (r *Repository) AskPushBase(ctx context.Context, to vcs.Destination) (PushBase, error) {
	config, err := r.config(ctx)
	from, isOnly := pushTarget(config, to)
	if err != nil || !isOnly {
		return PushBase{}, err
	}
	target := r.pushedTo(config, to)
	offered, err := r.listRemote(ctx, from, "HEAD", target)
	if err != nil {
		return PushBase{}, err
	}
	theirs := offered.IDs[target]
	if theirs == "" {
		base, err := r.baseOfNewBranch(ctx, from, to.Remote, offered)
		return PushBase{Revision: base}, err
	}
	ours, err := r.copyOf(ctx, to.Remote, target)
	if isHere, _ := r.has(ctx, theirs); !isHere {
		// The push will be rejected.
		return PushBase{Revision: ours}, err
	}
	isNoted := ours == theirs && config.Get("branch."+to.Branch+".merge") != ""
	return PushBase{Revision: theirs, IsSettled: theirs == to.Tip && isNoted && !config.Bool("push.followTags", false)}, err
}

// baseOfNewBranch returns our copy of the remote's default branch if that still has it, and else its tip.
func (r *Repository) baseOfNewBranch(ctx context.Context, from remote, name string, offered RemoteRefs) (vcs.Revision, error) {
	theirs := offered.IDs["HEAD"]
	if theirs == "" {
		return "", nil
	}
	if isHere, _ := r.has(ctx, theirs); !isHere {
		if err := r.fetchOnly(ctx, from, []string{"HEAD"}); err != nil {
			return "", err
		}
	}
	ours, err := r.copyOf(ctx, name, offered.DefaultBranch)
	if vcs.Reaches(ctx, r, theirs, ours) {
		return ours, err
	}
	return theirs, err
}

// copyOf returns our remote-tracking branch for one of a remote's, or "".
func (r *Repository) copyOf(ctx context.Context, remote, branch string) (vcs.Revision, error) {
	tracking := remoteRefs + remote + "/" + strings.TrimPrefix(branch, branchRefs)
	if !gitref.ValidName(tracking) {
		return "", nil
	}
	return r.ref(ctx, tracking)
}
