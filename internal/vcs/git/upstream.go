package git

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// thisRepository, as a branch's remote, makes it follow another local branch.
const thisRepository = "."

// FetchUpstream downloads the current branch's upstream, as git pull would.
func (r *Repository) FetchUpstream(ctx context.Context, peek bool) (vcs.Upstream, error) {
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
	name, theirs := config.Get("branch."+at.Branch+".remote"), config.First("branch."+at.Branch+".merge")
	if name == "" || theirs == "" {
		return vcs.Upstream{}, refusal.New("its branch "+at.Branch+" has no upstream to pull from",
			"publish it: git scmproj publish\nor name one: "+
				vcs.CommandIn(r.Kind(), r.dir, "branch --set-upstream-to "+refusal.Word(originOf(config).name)+"/BRANCH"))
	}
	from := remote{url: cmp.Or(config.First("remote."+name+".url"), name), address: name, name: name, isOrigin: config.First("remote."+name+".url") != ""}
	up := vcs.Upstream{Name: name + "/" + strings.TrimPrefix(theirs, branchRefs), Mode: pullMode(config, at.Branch)}
	if autoStashes(config, up.Mode) {
		up.AutoStash = r
	}
	if verifiesSignatures(config, at.Branch) {
		up.Verifier = r
	}
	switch {
	case name == thisRepository:
		up.Name = strings.TrimPrefix(theirs, branchRefs)
		up.Tip, err = r.ref(ctx, theirs)
	case peek:
		up.Tip, err = r.peekAt(ctx, from, theirs)
	default:
		up.Tip, err = r.fetchForMerge(ctx, from)
	}
	if up.Tip == "" && (err == nil || errors.Is(err, gitrun.ErrNotOnRemote)) {
		return up, refusal.New("its upstream, "+up.Name+", is not there",
			"if that was merged and deleted: git scmproj switch BRANCH\nto make it: git scmproj publish")
	}
	if err != nil || at.Revision == "" {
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
	// With no reflog there is no fork point, and git pull does without one too.
	fork, _ := r.run(ctx, "merge-base", "--fork-point", at.Branch+"@{upstream}", string(at.Revision))
	up.Fork = vcs.Revision(fork)
	return nil
}

// fetchForMerge runs the fetch of git pull, and returns the commit that it marks for merging, or "".
func (r *Repository) fetchForMerge(ctx context.Context, from remote) (vcs.Revision, error) {
	args := []string{"-c", "fetch.unpackLimit=1", "fetch", "--progress", "--no-recurse-submodules", "--no-prune-tags", "--", from.address}
	if err := r.fetchWithTags(ctx, from, transfer{URL: from.url, Call: call{Args: args}}); err != nil {
		return "", err
	}
	fetched, err := os.ReadFile(r.own("FETCH_HEAD"))
	for _, line := range splitLines(string(fetched)) {
		if id, _, isForMerge := strings.Cut(line, "\t\t"); isForMerge {
			return r.peel(ctx, vcs.Revision(id))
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
