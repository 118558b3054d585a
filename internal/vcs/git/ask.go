package git

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

// An advertisement holds a remote's HEAD, branches and tags, and any refs that were asked for, peeled, by their full names.
type advertisement map[string]vcs.Revision

// advertised asks a remote what it has now. The names are spelt as for git fetch.
func (s site) advertised(ctx context.Context, from remote, names ...string) (advertisement, error) {
	wanted := []string{"HEAD", branchRefs, tagRefs}
	for _, name := range names {
		if gitref.ValidName(name) {
			wanted = append(wanted, meanings(name)...)
		}
	}
	refs, err := s.listRemote(ctx, from, wanted...)
	return refs.IDs, err
}

// followed returns the name of the ref that from follows, or "".
func (a advertisement) followed(from vcs.Source) string {
	names := meanings(from.Branch)
	if from.Branch == "" || from.BranchOptional {
		names = append(names, "HEAD")
	}
	for _, name := range names {
		if a[name] != "" {
			return name
		}
	}
	return ""
}

// at returns the refs that name one commit, such as HEAD and the branch behind it.
func (a advertisement) at(commit vcs.Revision) advertisement {
	same := maps.Clone(a)
	maps.DeleteFunc(same, func(_ string, id vcs.Revision) bool { return id != commit })
	return same
}

// Ask finds which revisions a remote's branches and tags reach now. It downloads only when what is
// here does not show that they do.
func (r *Repository) Ask(ctx context.Context, q vcs.Question) (vcs.Answer, error) {
	from, err := r.remoteAt(ctx, q.Of.URL)
	if err != nil {
		return vcs.Answer{}, err
	}
	offered, err := r.advertised(ctx, from, q.Of.Branch, q.Name)
	if err != nil {
		return vcs.Answer{}, err
	}
	answer := vcs.Answer{Reached: map[vcs.Revision]bool{}, Tip: offered[offered.followed(q.Of)]}
	maps.DeleteFunc(offered, func(name string, id vcs.Revision) bool {
		return id != answer.Tip && !slices.Contains(meanings(q.Name), name) && (name == "HEAD" || q.FollowedOnly && !strings.HasPrefix(name, tagRefs))
	})
	getTip := func() (bool, error) { return r.download(ctx, from, offered.at(answer.Tip)) }
	if len(q.Revisions) == 0 {
		_, err := getTip()
		return answer, err
	}
	all, err := r.markReached(ctx, offered, q.Revisions, answer.Reached)
	for _, learnMore := range []func() (bool, error){
		getTip,
		func() (bool, error) { return r.download(ctx, from, offered) },
		func() (bool, error) { return r.unshallow(ctx, from, offered) },
	} {
		if all || err != nil {
			break
		}
		var gotAny bool
		if gotAny, err = learnMore(); gotAny && err == nil {
			all, err = r.markReached(ctx, offered, q.Revisions, answer.Reached)
		}
	}
	return answer, err
}

// IsOwnName reports whether name is that of a local branch or tag which is not known to have come from url.
func (r *Repository) IsOwnName(ctx context.Context, url, name string) bool {
	from, err := r.remoteAt(ctx, url)
	if err != nil || !r.hasOwnRef(ctx, name) {
		return false
	}
	return !slices.ContainsFunc(branchMeanings(name), func(branch string) bool {
		tip, _ := r.ref(ctx, from.branches()+branch)
		return tip != ""
	})
}

// AskName returns the commit that a branch or tag of url names now, or "" if there is none.
func (r *Repository) AskName(ctx context.Context, url, name string) (vcs.Revision, error) {
	from, err := r.remoteAt(ctx, url)
	if err != nil {
		return "", err
	}
	offered, err := r.advertised(ctx, from, name)
	return offered[offered.followed(vcs.Source{Branch: name})], err
}

// markReached notes the revisions that the history here shows to be offered, and reports whether all are.
func (r *Repository) markReached(ctx context.Context, offered advertisement, revs []vcs.Revision, reached map[vcs.Revision]bool) (all bool, err error) {
	tips := slices.Collect(maps.Values(offered))
	all = true
	for _, rev := range revs {
		if !reached[rev] {
			if reached[rev], err = r.isReached(ctx, tips, rev); err != nil {
				return false, err
			}
			if reached[rev] {
				r.noteAsPublished(ctx, rev)
			}
		}
		all = all && reached[rev]
	}
	return all, nil
}

func (r *Repository) isReached(ctx context.Context, tips []vcs.Revision, rev vcs.Revision) (bool, error) {
	if slices.Contains(tips, rev) {
		return true, nil
	}
	if !rev.IsGit() {
		return false, nil
	}
	if isHere, err := r.has(ctx, rev); !isHere {
		return false, err
	}
	return r.isWithin(ctx, rev, tips)
}

// download fetches those of a remote's refs whose commits are not here. It keeps each under our name
// for it: a commit with none would pass for the user's work, and no later checkout would fetch it.
func (r *Repository) download(ctx context.Context, from remote, refs advertisement) (gotAny bool, err error) {
	var refspecs []string
	for name, id := range refs {
		if isHere, err := r.has(ctx, id); err != nil {
			return false, err
		} else if !isHere {
			refspecs = append(refspecs, from.refspec(name))
		}
	}
	return len(refspecs) > 0, r.fetchOnly(ctx, from, refspecs)
}

func (r *Repository) unshallow(ctx context.Context, from remote, refs advertisement) (gotAny bool, err error) {
	if !r.IsShallow() {
		return false, nil
	}
	return true, r.fetchOnly(ctx, from, slices.Collect(maps.Keys(refs)), "--unshallow")
}

// noteAsPublished is for a commit that another tool fetched, and left no ref for. Without the note it only seems unpublished.
func (r *Repository) noteAsPublished(ctx context.Context, rev vcs.Revision) {
	if isHere, _ := r.has(ctx, rev); isHere {
		if unpublished, _ := r.Unpublished(ctx, rev); unpublished > 0 {
			_ = r.markFetched(ctx, rev)
		}
	}
}
