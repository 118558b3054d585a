package git

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// thisRepository, as a branch's remote, makes it follow another local branch.
const thisRepository = "."

// FetchUpstream downloads the current branch's upstream, as git pull would.
func (r *Repository) FetchUpstream(ctx context.Context, p vcs.Pull) (vcs.Upstream, error) {
	at, err := r.Position(ctx)
	if err != nil {
		return vcs.Upstream{}, err
	}
	if at.Branch == "" {
		return vcs.Upstream{}, refusal.New("it is on no branch, so there is nothing to pull from", "go to one: git scmproj switch BRANCH")
	}
	config, err := r.config(ctx)
	if err != nil {
		return vcs.Upstream{}, err
	}
	tracked := r.Tracked(ctx, at.Branch)
	theirs := cmp.Or(p.From, tracked)
	if theirs.Branch == "" && theirs.Remote == tracked.Remote {
		theirs = tracked
	} else if theirs.Branch == "" {
		theirs.Branch = at.Branch
	}
	if theirs.Remote == "" {
		return vcs.Upstream{}, refusal.New("its branch "+at.Branch+" has no upstream to pull from",
			"publish it: git scmproj publish\nor name a branch: git scmproj pull "+refusal.Word(originOf(config).name)+" BRANCH")
	}
	up := vcs.Upstream{Name: theirs.String(), Branch: theirs.Branch, Mode: pullMode(config, at.Branch, p.Mode)}
	if autoStashes(config, up.Mode) {
		up.AutoStash = r
	}
	if verifiesSignatures(config, at.Branch) {
		up.Verifier = r
	}
	if theirs == tracked && !p.Peek && theirs.Remote != thisRepository {
		up.Tip, err = r.fetchForMerge(ctx, remoteNamed(config, theirs.Remote))
	} else {
		up.Tip, err = r.FetchBranch(ctx, theirs, p.Peek)
	}
	switch isMissing := up.Tip == "" && (err == nil || errors.Is(err, gitrun.ErrNotOnRemote)); {
	case isMissing && theirs != tracked:
		return up, refusal.New(theirs.Remote+" has no branch "+theirs.Branch, "see what it has: "+vcs.CommandIn(r.Kind(), r.dir, "ls-remote --heads "+refusal.Word(theirs.Remote)))
	case isMissing:
		return up, refusal.New("its upstream, "+up.Name+", is not there",
			"if that was merged and deleted: git scmproj switch BRANCH\nto make it: git scmproj publish")
	case err != nil || at.Revision == "":
		return up, err
	}
	return up, r.findFork(ctx, at, &up)
}

// findFork finds where a rebase would start.
func (r *Repository) findFork(ctx context.Context, at vcs.Position, up *vcs.Upstream) error {
	if up.Mode != vcs.AnyMode && !up.Mode.Rebases() {
		return nil
	}
	if isBehind, err := r.Contains(ctx, up.Tip, at.Revision); isBehind || err != nil {
		return err
	}
	up.Fork = r.ForkFrom(ctx, up.Name, at.Revision)
	return nil
}

// fetchForMerge runs the fetch of git pull, and returns the commit that it marks for merging, or "".
func (r *Repository) fetchForMerge(ctx context.Context, from remote) (vcs.Revision, error) {
	args := []string{"-c", "fetch.unpackLimit=1", "fetch", "--progress", "--no-recurse-submodules", "--no-prune-tags", "--", from.address}
	if err := r.fetchWithTags(ctx, from, transfer{URL: from.url, Call: call{Args: args}}); err != nil {
		return "", err
	}
	fetched, err := os.ReadFile(r.own("FETCH_HEAD"))
	for _, head := range parseFetchHead(string(fetched)) {
		if head.isForMerge {
			return r.peel(ctx, head.id)
		}
	}
	return "", err
}

// peekAt downloads one of a remote's refs, and returns its commit or "".
func (r *Repository) peekAt(ctx context.Context, from remote, theirs string) (vcs.Revision, error) {
	offered, err := r.advertised(ctx, from, theirs)
	tip := offered[theirs]
	if tip == "" {
		return "", err
	}
	if isHere, err := r.has(ctx, tip); isHere || err != nil {
		return tip, err
	}
	return tip, r.fetchOnly(ctx, from, []string{theirs})
}

// tracking returns the keys that git gives a new branch which tracks one of the origin's.
func (r *Repository) tracking(ctx context.Context, origin remote, branch string) gitconfig.Config {
	keys := gitconfig.Config{{Key: "remote", Value: origin.name}, {Key: "merge", Value: branchRefs + branch}}
	if config, _ := r.config(ctx); slices.Contains([]string{"remote", "always"}, config.Get("branch.autoSetupRebase")) {
		keys = append(keys, gitconfig.Entry{Key: "rebase", Value: "true"})
	}
	return keys
}
