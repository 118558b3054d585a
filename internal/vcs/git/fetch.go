package git

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// firstDeepening is how many more commits a shallow clone gets before it gets them all.
const firstDeepening = 100

// A fetcher downloads from one remote.
type fetcher struct {
	repo   *Repository
	remote remote
	from   vcs.Source
	// hasBranch is set when the followed branch was fetched a moment ago.
	hasBranch bool
	// standIn, if set, is a repository that is asked in place of the remote.
	standIn string
	// got holds the refs that the remote was seen to have, by its own names.
	got map[string]vcs.Revision
}

func newFetcher(r *Repository, remote remote, from vcs.Source) fetcher {
	return fetcher{repo: r, remote: remote, from: from, got: map[string]vcs.Revision{}}
}

// Fetch gets spec from from.URL, and returns its id.
func (r *Repository) Fetch(ctx context.Context, from vcs.Source, spec string) (vcs.Revision, error) {
	// An id that is here may be the user's own commit, which git would "fetch" without asking.
	if id := asID(spec); id.IsGit() {
		if rev, err := r.peelArrived(ctx, id); !isUnknown(err) {
			return rev, err
		}
	}
	if r.standsForRemote {
		if rev, err := r.find(ctx, from, spec); !isUnknown(err) {
			return rev, err
		}
	}
	remote, err := r.remoteAt(ctx, from.URL)
	if err != nil {
		return "", err
	}
	c := r.takeSlot(ctx, remote.url)
	defer c.Unlock()
	f := newFetcher(r, remote, from)
	var rev vcs.Revision
	err = r.whileFetching(func() (err error) {
		d := r.system.vaultCopyOf(ctx, remote.url)
		if rev = d.supply(ctx, f, spec); rev != "" {
			return nil
		}
		if rev, err = f.getThrough(ctx, c, spec); asID(spec).IsGit() {
			return d.explain(err)
		}
		return err
	})
	if err == nil && len(f.got) > 0 {
		c.takeBack(ctx, r, f.got)
	}
	return rev, err
}

// getThrough gets spec from the cache or else the remote, and marks the result as published.
func (f fetcher) getThrough(ctx context.Context, c *slot, spec string) (rev vcs.Revision, err error) {
	if rev = c.supply(ctx, f, spec); rev != "" {
		return rev, f.repo.markFetched(ctx, rev)
	}
	if rev, err = f.get(ctx, spec); err != nil {
		return "", err
	}
	f.mendCachedTags(ctx)
	if asID(spec).IsGit() {
		// The user may have brought the commit here meanwhile, and then the remote was not asked for it.
		if own, err := f.repo.Unpublished(ctx, rev); own > 0 || err != nil {
			return rev, err
		}
		f.got[fetchedRefs+string(rev)] = rev
	}
	return rev, f.repo.markFetched(ctx, rev)
}

func (f fetcher) get(ctx context.Context, spec string) (rev vcs.Revision, err error) {
	switch id := asID(spec); {
	case id.IsGit():
		rev, err = f.commit(ctx, id)
	case spec == "":
		rev, err = f.followed(ctx)
	default:
		if rev, err = f.named(ctx, spec); isUnknown(err) {
			rev, err = f.search(ctx, spec)
		}
	}
	return rev, err
}

func (f fetcher) commit(ctx context.Context, id vcs.Revision) (vcs.Revision, error) {
	if !f.hasBranch {
		tip, err := f.followed(ctx)
		if err != nil && !isUnknown(err) {
			return "", err
		}
		if isOnBranch, _ := f.repo.reaches([]vcs.Revision{tip}, id); isOnBranch && err == nil {
			return id, nil
		}
		if rev, err := f.repo.peelArrived(ctx, id); !isUnknown(err) {
			return rev, err
		}
	}
	err := f.confirmIfHere(ctx, id)
	if err == nil {
		err = f.run(ctx, f.depth(), string(id)+":"+fetchedRefs+string(id))
	}
	if err == nil {
		return f.repo.peel(ctx, id)
	}
	// Servers have many ways to turn down a request by id.
	if !vcs.FailedAs(err, vcs.Refused) {
		return "", err
	}
	return f.search(ctx, string(id))
}

// confirmIfHere asks the remote for a commit that is here with no name. git would "fetch" that without
// asking, though the user may have brought it.
func (f fetcher) confirmIfHere(ctx context.Context, id vcs.Revision) error {
	if isHere, err := f.repo.has(ctx, id); !isHere {
		return err
	}
	return f.repo.withTwin(ctx, func(twin *Repository) error {
		return twin.fetchOnly(ctx, f.remote, []string{string(id)}, "--depth=1")
	})
}

// followed fetches the branch or tag that is followed.
func (f fetcher) followed(ctx context.Context) (vcs.Revision, error) {
	if followsDefault(f.from) {
		return f.head(ctx)
	}
	rev, err := f.named(ctx, f.from.Branch)
	switch {
	case isUnknown(err) && f.from.BranchOptional:
		return f.head(ctx)
	case isUnknown(err) && looksLikeID(f.from.Branch):
		return f.search(ctx, f.from.Branch)
	}
	return rev, err
}

// named fetches the branch, tag or other ref of that name.
func (f fetcher) named(ctx context.Context, name string) (vcs.Revision, error) {
	if vcs.MeansDefault(name) {
		return f.head(ctx)
	}
	if !gitref.ValidName(name) {
		return "", unknown(name)
	}
	candidates := meanings(name)
	if known := slices.IndexFunc(candidates, func(ref string) bool {
		_, err := f.repo.lastFetched(ctx, f.remote, ref)
		return err == nil
	}); known > 0 {
		candidates[0], candidates[known] = candidates[known], candidates[0]
	}
	if f.from.BranchOptional && name == f.from.Branch && !strings.Contains(name, "/") {
		// Most components lack the root's branch, and each further meaning costs a question.
		candidates = candidates[:2]
	}
	for i := 0; i < len(candidates); i++ {
		if rev, err := f.ref(ctx, candidates[i]); !isUnknown(err) {
			return rev, err
		}
		if i == 0 && len(candidates) > 3 {
			// One question costs less than a fetch for each.
			offered, err := f.repo.listRemote(ctx, f.remote, candidates...)
			if err != nil {
				return "", err
			}
			candidates = slices.DeleteFunc(candidates, func(ref string) bool { return ref != candidates[0] && offered.IDs[ref] == "" })
		}
	}
	return "", unknown(name)
}

// ref fetches one of the remote's refs by its full name.
func (f fetcher) ref(ctx context.Context, theirs string) (vcs.Revision, error) {
	if err := f.run(ctx, f.depthFor(ctx, theirs), f.remote.refspec(theirs)); errors.Is(err, gitrun.ErrNotOnRemote) {
		return "", unknown(theirs)
	} else if err != nil {
		return "", err
	}
	rev, err := f.repo.lastFetched(ctx, f.remote, theirs)
	if err == nil && strings.HasPrefix(theirs, branchRefs) {
		f.got[theirs] = rev
	} else if err == nil {
		f.got[fetchedRefs+string(rev)] = rev
	}
	return rev, err
}

// head fetches the remote's default branch. It asks for that branch's name only if the one that we
// know no longer has the same tip as the remote's HEAD.
func (f fetcher) head(ctx context.Context) (vcs.Revision, error) {
	known, err := f.repo.defaultBranch(ctx, f.remote)
	if err != nil {
		return "", err
	}
	if known != "" {
		err := f.run(ctx, f.depthFor(ctx, branchRefs+known), "+HEAD:"+f.remote.head(), f.remote.refspec(branchRefs+known))
		if err != nil && !errors.Is(err, gitrun.ErrNotOnRemote) {
			return "", err
		}
		head, _ := f.repo.ref(ctx, f.remote.head())
		if tip, _ := f.repo.ref(ctx, f.remote.branches()+known); err == nil && tip == head {
			f.got[branchRefs+known] = tip
			return tip, nil
		}
	}
	branch, err := f.repo.askDefaultBranch(ctx, f.remote)
	if err != nil {
		return "", err
	}
	if branch != "" {
		// The name comes first: once the commit is here, nobody asks again.
		if err := f.repo.setDefaultBranch(ctx, f.remote, branch); err != nil {
			return "", err
		}
		return f.named(ctx, branchRefs+branch)
	}
	if err := f.run(ctx, f.depth(), "+HEAD:"+f.remote.head()); errors.Is(err, gitrun.ErrNotOnRemote) {
		return "", unknown("the remote's default branch")
	} else if err != nil {
		return "", err
	}
	return f.repo.ref(ctx, f.remote.head())
}

// search fetches all branches and tags, and ever more of a shallow clone's history, until spec is here.
func (f fetcher) search(ctx context.Context, spec string) (vcs.Revision, error) {
	for _, deepen := range []string{"--deepen=" + strconv.Itoa(firstDeepening), "--unshallow"} {
		if !f.repo.IsShallow() {
			deepen = ""
		}
		if err := f.run(ctx, deepen, f.remote.refspec(branchRefs+"*"), f.remote.refspec(tagRefs+"*")); err != nil {
			return "", err
		}
		rev, err := f.repo.Resolve(ctx, spec)
		if err == nil {
			// The name may be one of the user's own.
			if f.repo.hasOwnRef(ctx, spec) {
				break
			}
			if own, err := f.repo.Unpublished(ctx, rev); own == 0 {
				return rev, err
			}
		} else if !isUnknown(err) {
			return "", err
		}
		if !f.repo.IsShallow() {
			break
		}
	}
	return "", unknown(spec)
}

// hasOwnRef reports whether name is that of a local branch, or of a tag that we did not fetch.
func (r *Repository) hasOwnRef(ctx context.Context, name string) bool {
	return slices.ContainsFunc(meanings(name), func(ref string) bool {
		id, _ := r.ref(ctx, ref)
		return id != "" && (strings.HasPrefix(ref, branchRefs) || strings.HasPrefix(ref, tagRefs) && !r.isPublishedTag(id))
	})
}
