package git

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// Push pushes to.Tip, wherever its branch has moved since. Whatever the settings say, it never forces
// without a lease.
func (r *Repository) Push(ctx context.Context, to vcs.Destination, lease bool) (vcs.Pushed, error) {
	config, err := r.config(ctx)
	if err != nil {
		return vcs.Pushed{}, err
	}
	target := r.pushedTo(config, to)
	var options []string
	if to.WithoutTags {
		options = append(options, noFollowTags)
	}
	if to.Replaces != "" {
		options = append(options, "--force-with-lease="+target+":"+string(to.Replaces))
	} else if lease {
		seen, err := r.seenTip(ctx, to, target)
		if err != nil {
			return vcs.Pushed{}, err
		}
		options = append(options, "--force-with-lease="+target+":"+string(seen))
	}
	pushed, err := r.pushTo(ctx, to, r.pushSource(ctx, config, to)+":"+target, options...)
	if rejected, ok := errors.AsType[*vcs.RejectedError](err); ok && rejected.Behind {
		rejected.ByHand = "git pull --no-rebase " + refusal.Word(to.Remote) + " " + refusal.Word(strings.TrimPrefix(target, branchRefs))
	}
	if err != nil || to.DryRun {
		return pushed, err
	}
	if section := "branch." + to.Branch; config.Get(section+".merge") == "" && strings.HasPrefix(target, branchRefs) {
		// The push has happened, and must not be reported as failed. The next one sets the upstream.
		if r.setConfig(ctx, section+".remote", to.Remote) == nil {
			_ = r.setConfig(ctx, section+".merge", target)
		}
	}
	if branch, isBranch := strings.CutPrefix(target, branchRefs); isBranch {
		// Else the next fetch does it.
		_ = r.notePushPastClashes(ctx, to.Remote, branch, to.Tip)
	}
	// With a single-branch clone, or a URL for a remote, git keeps no record of the push.
	return pushed, r.markFetched(ctx, to.Tip)
}

// pushSource is the commit's id. Only where git is to push submodules too does it need the branch's name.
func (r *Repository) pushSource(ctx context.Context, config gitconfig.Config, to vcs.Destination) string {
	mode, isSet := config.Lookup("push.recurseSubmodules")
	recurses := mode == "on-demand" || !isSet && config.Bool("submodule.recurse", false)
	if tip, _ := r.ref(ctx, branchRefs+to.Branch); recurses && tip == to.Tip && files.Exists(r.file(gitmodulesFile)) {
		return branchRefs + to.Branch
	}
	return string(to.Tip)
}

// seenTip returns our copy of the remote's branch if the local branch has ever contained that, and else "".
// A fetch alone does not show that the user has seen the commits that a push would replace. git's
// --force-if-includes has the same rule, but not for the push of an id.
func (r *Repository) seenTip(ctx context.Context, to vcs.Destination, target string) (vcs.Revision, error) {
	fetched, err := r.copyOf(ctx, to.Remote, target)
	if fetched == "" || err != nil {
		return "", err
	}
	seen, err := r.Contains(ctx, to.Tip, fetched)
	if !seen && err == nil {
		seen, err = r.refHasHad(ctx, branchRefs+to.Branch, fetched)
	}
	if !seen {
		return "", err
	}
	return fetched, err
}

// ReplaceBranch points a branch of a remote, which is a name or a URL, at now, provided that it is still at was. It
// sends nothing else, and sets no upstream.
func (r *Repository) ReplaceBranch(ctx context.Context, theirs vcs.RemoteBranch, was, now vcs.Revision) error {
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	to, ref := remoteNamed(config, theirs.Remote), branchRefs+theirs.Branch
	if !isBranchName(theirs.Branch) {
		return fmt.Errorf("%q cannot be the name of a branch", theirs.Branch)
	}
	to.url = cmp.Or(config.First("remote."+theirs.Remote+".pushurl"), to.url)
	if _, err = r.push(ctx, to, []string{string(now) + ":" + ref}, "--force-with-lease="+ref+":"+string(was), noFollowTags, noSubmodules); err != nil {
		return err
	}
	return r.markFetched(ctx, now)
}
