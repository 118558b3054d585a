package git

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// Destination picks the local branch that carries rev, and reads where git pushes it.
func (r *Repository) Destination(ctx context.Context, rev vcs.Revision) (vcs.Destination, error) {
	branch, tip, err := r.branchCarrying(ctx, rev)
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

// PushingTo returns the repository with every branch's Destination at that remote, whatever the settings say.
func (r *Repository) PushingTo(remote string) *Repository {
	pushing := *r
	pushing.pushRemote = remote
	return &pushing
}

// branchCarrying returns a local branch that contains rev: the current one, or else the one that would publish the least beyond rev.
func (r *Repository) branchCarrying(ctx context.Context, rev vcs.Revision) (branch string, tip vcs.Revision, err error) {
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

// pushTarget returns the repository that a push goes to, spelt so that a fetch reaches it too. A remote may have several
// URLs for pushes; this is then the first, and isOnly is false.
func pushTarget(config gitconfig.Config, to vcs.Destination) (target remote, isOnly bool) {
	urls := config.PushURLs(to.Remote)
	// git rewrites whatever URL it is given, so one that is not yet rewritten comes first.
	for _, target := range []remote{remoteNamed(config, to.Remote), unnamedRemote(to.URL)} {
		if config.RewriteURL(target.url) == urls[0] {
			return target, len(urls) == 1
		}
	}
	return unnamedRemote(urls[0]), len(urls) == 1
}

// PushesOnlyTo reports whether git dials for a push just what it does for a fetch from url. Another spelling will not do: a
// second login, or the name without .git, may be another repository.
func (r *Repository) PushesOnlyTo(ctx context.Context, to vcs.Destination, url string) bool {
	config, err := r.config(ctx)
	return err == nil && slices.Equal(config.PushURLs(to.Remote), []string{config.RewriteURL(url)})
}
