package git

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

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

// Destination picks the local branch that carries rev, and reads where git pushes it.
func (r *Repository) Destination(ctx context.Context, rev vcs.Revision) (vcs.Destination, error) {
	branch, tip, err := r.carrier(ctx, rev)
	if err != nil {
		return vcs.Destination{}, err
	}
	return r.DestinationOf(ctx, branch, tip)
}

// DestinationOf reads where git pushes a branch, which need not exist yet.
func (r *Repository) DestinationOf(ctx context.Context, branch string, tip vcs.Revision) (vcs.Destination, error) {
	to := vcs.Destination{Branch: branch, Tip: tip}
	config, err := r.config(ctx)
	if err != nil {
		return to, err
	}
	pulledFrom := config.Get("branch." + to.Branch + ".remote")
	if pulledFrom == thisRepository {
		pulledFrom = ""
	}
	to.Remote = cmp.Or(r.pushRemote, config.Get("branch."+to.Branch+".pushRemote"), config.Get("remote.pushDefault"), pulledFrom)
	if origin := originOf(config); to.Remote == "" && origin.url == "" {
		return to, refusal.New("it has no remote to push to", "give it one: git -C "+refusal.Word(r.dir)+" remote add origin URL")
	} else if to.Remote == "" {
		to.Remote = origin.name
	}
	to.URL = cmp.Or(config.First("remote."+to.Remote+".pushurl"), config.First("remote."+to.Remote+".url"), to.Remote)
	to.Target = strings.TrimPrefix(r.pushedTo(config, to), branchRefs)
	to.Name = to.Remote + "/" + to.Target
	return to, nil
}

// carrier prefers the current branch, and then the one that would publish the least beyond rev.
func (r *Repository) carrier(ctx context.Context, rev vcs.Revision) (branch string, tip vcs.Revision, err error) {
	at, err := r.Position(ctx)
	if err != nil {
		return "", "", err
	}
	if carries, err := r.Contains(ctx, at.Revision, rev); err != nil || carries && at.Branch != "" {
		return at.Branch, at.Revision, err
	}
	local, err := r.userBranches(ctx)
	if err != nil {
		return "", "", err
	}
	least := 0
	for _, name := range slices.Sorted(maps.Keys(local)) {
		if carries, err := r.Contains(ctx, local[name], rev); err != nil {
			return "", "", err
		} else if !carries || strings.HasPrefix(name, rescuePrefix) {
			continue
		}
		beyond, err := r.Log(ctx, local[name], rev)
		if err != nil {
			return "", "", err
		}
		if branch == "" || len(beyond) < least {
			branch, least = name, len(beyond)
		}
	}
	if branch == "" {
		return "", "", vcs.ErrNoBranch
	}
	return branch, local[branch], nil
}

// pushedTo returns the remote's ref that git push REMOTE BRANCH would update.
func (r *Repository) pushedTo(config gitconfig.Config, to vcs.Destination) string {
	ours := branchRefs + to.Branch
	for _, entry := range config {
		if entry.Key != "remote."+to.Remote+".push" {
			continue
		}
		source, target, isMapped := strings.Cut(strings.TrimPrefix(entry.Value, "+"), ":")
		if isMapped && (source == ours || source == to.Branch || source == "HEAD") && target != "" {
			return fullBranchName(target)
		}
		if prefix, isPattern := strings.CutSuffix(source, "*"); isMapped && isPattern && strings.HasPrefix(ours, prefix) {
			return fullBranchName(strings.Replace(target, "*", ours[len(prefix):], 1))
		}
	}
	mode, upstream := config.Get("push.default"), config.First("branch."+to.Branch+".merge")
	if (mode == "upstream" || mode == "tracking" || r.IsOnRepoBranch(to.Branch)) && upstream != "" && config.Get("branch."+to.Branch+".remote") == to.Remote {
		return fullBranchName(upstream)
	}
	return ours
}

// fullBranchName takes a name that is not a ref's full one for a branch's.
func fullBranchName(name string) string {
	if strings.HasPrefix(name, "refs/") {
		return name
	}
	return branchRefs + strings.TrimPrefix(name, "heads/")
}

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
