package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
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
// since, or the remote may be another server now. It downloads nothing.
func (r *Repository) AskPushBase(ctx context.Context, to vcs.Destination) (PushBase, error) {
	config, err := r.config(ctx)
	urls, from := config.PushURLs(to.Remote), remoteNamed(config, to.Remote)
	if err != nil || len(urls) != 1 {
		return PushBase{}, err
	}
	if urls[0] != config.RewriteURL(from.url) {
		from = unnamedRemote(urls[0])
	}
	target := r.pushedTo(config, to)
	offered, err := r.listRemote(ctx, from, "HEAD", target)
	if err != nil {
		return PushBase{}, err
	}
	theirs, branch := offered.IDs[target], target
	if theirs == "" {
		theirs, branch = offered.IDs["HEAD"], offered.DefaultBranch
	}
	if theirs == "" {
		return PushBase{}, nil
	}
	ours, err := r.copyOf(ctx, to.Remote, branch)
	if isHere, _ := r.has(ctx, theirs); !isHere {
		return PushBase{Revision: ours}, err
	}
	isNoted := ours == theirs && config.Get("branch."+to.Branch+".merge") != ""
	return PushBase{Revision: theirs, IsSettled: offered.IDs[target] == to.Tip && isNoted && !config.Bool("push.followTags", false)}, err
}

// copyOf returns our remote-tracking branch for one of a remote's, or "".
func (r *Repository) copyOf(ctx context.Context, remote, branch string) (vcs.Revision, error) {
	tracking := remoteRefs + remote + "/" + strings.TrimPrefix(branch, branchRefs)
	if !gitref.ValidName(tracking) {
		return "", nil
	}
	return r.ref(ctx, tracking)
}

// WasTakenBy reports whether the answer to a push came from the repository that url names.
func (r *Repository) WasTakenBy(ctx context.Context, pushed vcs.Pushed, url string) bool {
	config, err := r.config(ctx)
	return err == nil && slices.ContainsFunc(pushed.TakenBy, func(taker string) bool { return repourl.Same(taker, config.RewriteURL(url)) })
}
