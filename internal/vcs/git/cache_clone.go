package git

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// clone makes a repository with no files in dir, downloading only what the cache lacks. With
// asIs, it does not ask the remote for news.
func (c *slot) clone(ctx context.Context, dir string, from vcs.Source, asIs bool) (*Repository, error) {
	at := c.system.asCloneOf(ctx, from.URL, dir)
	var r *Repository
	var err error
	switch {
	case c.entry == nil, !c.isCutOff() && c.system.fetchesMore(ctx, at, dir):
	case from.Depth == 0 && (asIs || from.Filter == ""):
		if c.passesChecks(ctx, dir, from.URL) {
			r, err = c.linkClone(ctx, dir, from, asIs)
		}
	case asIs:
		r = c.shallowClone(ctx, at, dir, from)
	}
	if err == nil && r != nil && asIs && !c.isFresh {
		err = r.markTagsAsCached()
	}
	if err != nil {
		return nil, err
	}
	if r != nil {
		return r, r.becomePartial(ctx, from.Filter)
	}
	if r, err = at.cloneFrom(ctx, dir, from); err == nil && r.isWholeAndPacked(ctx) {
		c.entry, c.isFresh = nil, true
	}
	return r, err
}

// fetchesMore reports whether the user's settings or template make git clone get refs that the cache does not keep.
func (s *System) fetchesMore(ctx context.Context, at site, dir string) bool {
	config, _ := at.settings(ctx)
	template, _ := gitconfig.Parse(s.skeleton(ctx, dir).config)
	return filepath.Base(dir) != scratchName && slices.ContainsFunc(append(config, template...), func(entry gitconfig.Entry) bool {
		section, _, name := entry.Parts()
		return section == "remote" && name == "fetch"
	})
}

// fromStandIn lets git talk to the repository that stands in for a remote, whatever the user allows.
var fromStandIn = gitconfig.Entry{Key: "protocol.file.allow", Value: "always"}

// passesChecks has git check the cache's objects as it would a download's, if the user's settings ask for that.
// A copy that is only read needs no check.
func (c *slot) passesChecks(ctx context.Context, dir, url string) bool {
	at := c.system.asCloneOf(ctx, url, "")
	config, err := at.settings(ctx)
	if err != nil || !config.Bool("fetch.fsckObjects", config.Bool("transfer.fsckObjects", false)) || filepath.Base(dir) == scratchName {
		return err == nil
	}
	at.added = append(at.added, fromStandIn)
	return c.serve(ctx, func(standIn *Repository) error {
		_, err := at.unhooked().run(ctx, "clone", "-q", "--mirror", "--no-local", "--template=", "--", standIn.dir, standIn.file("checked"))
		return err
	})
}

// linkClone makes what git clone would, from the cache's own packs. It returns nil if those are damaged.
func (c *slot) linkClone(ctx context.Context, dir string, from vcs.Source, asIs bool) (*Repository, error) {
	origin := c.system.newOrigin(ctx, from.URL)
	r := c.unpack(ctx, dir, func(theirs string) string {
		if strings.HasPrefix(theirs, branchRefs) {
			return origin.ours(theirs)
		} else if strings.HasPrefix(theirs, tagRefs) {
			return theirs
		}
		return ""
	})
	if r == nil {
		return nil, nil
	}
	r.added = c.system.asCloneOf(ctx, from.URL, dir).added
	err := r.appendConfig(gitconfig.Section("remote", origin.name,
		gitconfig.Entry{Key: "url", Value: from.URL}, gitconfig.Entry{Key: "fetch", Value: origin.refspec(branchRefs + "*")}))
	err = errors.Join(err, r.noteClonedTags(ctx))
	branch := c.entry.DefaultBranch
	if err == nil && !asIs {
		branch, err = r.catchUp(ctx, origin, branch)
		c.isFresh = err == nil
	}
	if err == nil && branch != "" {
		err = r.linkNewRef(ctx, origin.branches()+"HEAD", origin.branches()+branch)
	}
	if err != nil {
		return nil, err
	}
	return r, r.startBranch(ctx, origin, append(branchMeanings(from.Branch), branch)...)
}

// catchUp gives a new clone the branches and tags that the remote has now, and no others. It returns the
// remote's default branch, and asks for that only if known, the cache's, no longer is where HEAD is.
func (r *Repository) catchUp(ctx context.Context, origin remote, known string) (string, error) {
	// As a pattern, HEAD may be missing.
	args := fetchArgs("--prune", "--", origin.address, origin.refspec(branchRefs+"*"), "+"+tagRefs+"*:"+tagRefs+"*", "+HEAD*:"+origin.head()+"*")
	if err := r.fetchWithTags(ctx, origin, transfer{URL: origin.url, Call: call{Args: args}}); err != nil {
		return "", err
	}
	head, err := r.ref(ctx, origin.head())
	if tip, _ := r.ref(ctx, origin.branches()+known); err != nil || tip == head && tip != "" {
		return known, err
	}
	return r.askDefaultBranch(ctx, origin)
}

// startBranch makes the first of the names that the origin has a local branch, and puts HEAD on it.
func (r *Repository) startBranch(ctx context.Context, origin remote, names ...string) error {
	for _, name := range names {
		tip, err := r.ref(ctx, origin.branches()+name)
		if err != nil {
			return err
		}
		if tip != "" && isBranchName(name) {
			upstream := gitconfig.Section("branch", name, r.tracking(ctx, origin, name)...)
			return errors.Join(r.writeNewRef(ctx, branchRefs+name, tip), r.linkNewRef(ctx, "HEAD", branchRefs+name), r.appendConfig(upstream))
		}
	}
	return nil
}

// shallowClone clones from the cache as from the remote. It returns nil if that fails.
func (c *slot) shallowClone(ctx context.Context, at site, dir string, from vcs.Source) (r *Repository) {
	isDone := c.serve(ctx, func(standIn *Repository) (err error) {
		r, err = at.cloneThrough(ctx, standIn.dir, dir, from)
		return err
	})
	if !isDone {
		_ = os.RemoveAll(dir)
		return nil
	}
	return r
}

// becomePartial makes later fetches use filter. What came from the cache cost no download, and stays.
func (r *Repository) becomePartial(ctx context.Context, filter string) error {
	if filter == "" {
		return nil
	}
	if err := r.setConfig(ctx, "core.repositoryformatversion", "1"); err != nil {
		return err
	}
	return r.appendConfig(gitconfig.Section("remote", r.OriginName(ctx),
		gitconfig.Entry{Key: "promisor", Value: "true"}, gitconfig.Entry{Key: "partialclonefilter", Value: filter}))
}
