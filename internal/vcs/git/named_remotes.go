package git

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
	"github.com/scmproj/git-scmproj/meta"
)

const (
	// UpstreamRemote is the remote that a component's upstream-url gives it.
	UpstreamRemote = "upstream"
	// forbiddenPushURL is no repository, and says why in git's own message.
	forbiddenPushURL = "the-project-forbids-pushes"
)

// IsRemoteName reports whether git allows a remote that name.
func IsRemoteName(name string) bool { return isBranchName(name) }

// RemoteSection returns the settings that git remote add makes.
func RemoteSection(name, url string) Section {
	return Section{Name: "remote", Subsection: name, Keys: []SectionKey{{"url", url}, {"fetch", "+" + branchRefs + "*:" + remoteRefs + name + "/*"}}}
}

// TrackingSection returns the settings of a branch that comes from the remote's of the same name.
func TrackingSection(remote, branch string) Section {
	return Section{Name: "branch", Subsection: branch, Keys: []SectionKey{{"remote", remote}, {"merge", branchRefs + branch}}}
}

// Remotes returns the URL of each remote, by its name. No process.
func (r *Repository) Remotes(ctx context.Context) (map[string]string, error) {
	config, err := r.config(ctx)
	urls := map[string]string{}
	for _, entry := range config {
		if section, name, key := entry.Parts(); section == "remote" && key == "url" && urls[name] == "" {
			urls[name] = entry.Value
		}
	}
	return urls, err
}

// RemoteBranches returns the edits that delete our copies of a remote's branches.
func (r *Repository) RemoteBranches(ctx context.Context, name string) (deletions []RefEdit, err error) {
	branches, err := r.ListRefs(ctx, remoteRefs+name+"/")
	for _, branch := range slices.Sorted(maps.Keys(branches)) {
		deletions = append(deletions, RefEdit{Name: remoteRefs + name + "/" + branch, From: branches[branch]})
	}
	return deletions, err
}

// UseRemotes implements vcs.Settings.
func (r *Repository) UseRemotes(ctx context.Context, was, now vcs.Remotes) error {
	config, err := r.OwnSettings(ctx)
	if err != nil {
		return err
	}
	pushURL := func(remotes vcs.Remotes) string {
		if remotes.Push == meta.NoPushes {
			return forbiddenPushURL
		}
		return remotes.Push
	}
	changes := map[string]string{}
	if key := "remote." + originOf(config).name + ".pushurl"; config.Get(key) == pushURL(was) {
		changes[key] = pushURL(now)
	}
	if key := "remote." + UpstreamRemote; config.Get(key+".url") == was.Upstream && was.Upstream != now.Upstream {
		changes[key+".url"], changes[key+".fetch"] = now.Upstream, RemoteSection(UpstreamRemote, "").Get("fetch")
		if now.Upstream == "" {
			changes[key+".fetch"] = ""
		}
	}
	return r.ChangeSettings(ctx, changes)
}

// SplitRemoteBranch reads a name such as origin/main. It reports false for one that starts with no remote's, or is a local branch.
func (r *Repository) SplitRemoteBranch(ctx context.Context, name string) (found vcs.RemoteBranch, is bool) {
	remotes, _ := r.Remotes(ctx)
	for remote := range remotes {
		if branch, isBelow := strings.CutPrefix(name, remote+"/"); isBelow && isBranchName(branch) && len(remote) > len(found.Remote) {
			found = vcs.RemoteBranch{Remote: remote, Branch: branch}
		}
	}
	own, _ := r.OwnBranch(ctx, name)
	return found, found.Remote != "" && own == ""
}

// Tracked returns the upstream of a local branch, which is zero if it has none.
func (r *Repository) Tracked(ctx context.Context, branch string) vcs.RemoteBranch {
	config, _ := r.config(ctx)
	remote, theirs := config.Get("branch."+branch+".remote"), config.First("branch."+branch+".merge")
	if remote == "" || theirs == "" {
		return vcs.RemoteBranch{}
	}
	return vcs.RemoteBranch{Remote: remote, Branch: strings.TrimPrefix(theirs, branchRefs)}
}

// FetchBranch downloads a remote's branch, or another ref by its full name, and returns its tip or "" if there is
// none. With peek it leaves no trace but the downloaded commits.
func (r *Repository) FetchBranch(ctx context.Context, theirs vcs.RemoteBranch, peek bool) (vcs.Revision, error) {
	config, err := r.config(ctx)
	if err != nil {
		return "", err
	}
	from, ref := remoteNamed(config, theirs.Remote), theirs.Branch
	if !strings.HasPrefix(ref, "refs/") {
		ref = branchRefs + ref
	}
	switch {
	case !gitref.ValidName(ref):
		return "", nil
	case theirs.Remote == thisRepository:
		return r.ref(ctx, ref)
	case peek:
		return r.peekAt(ctx, from, ref)
	}
	if err := r.fetchOnly(ctx, from, []string{from.refspec(ref)}); errors.Is(err, gitrun.ErrNotOnRemote) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	return r.Lookup(ctx, from.ours(ref))
}

// remoteNamed takes a name that no remote has for a URL.
func remoteNamed(config gitconfig.Config, name string) remote {
	url := config.First("remote." + name + ".url")
	return remote{url: cmp.Or(url, name), address: name, name: name, isOrigin: url != ""}
}

// ForkFrom returns the newest commit of tip that a remote's branch once had, as its reflog tells, or "".
func (r *Repository) ForkFrom(ctx context.Context, branch string, tip vcs.Revision) vcs.Revision {
	// With no reflog there is no fork point, and git does without one too.
	fork, _ := r.run(ctx, "merge-base", "--fork-point", "--", branch, string(tip))
	return vcs.Revision(fork)
}
