package git

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

// noLazyFetch keeps rev-list in a partial clone from downloading a commit only to look at it.
const noLazyFetch = "--missing=allow-any"

func unknown(spec string) error { return fmt.Errorf("%s: %w", spec, vcs.ErrUnknownRevision) }

func isUnknown(err error) bool { return errors.Is(err, vcs.ErrUnknownRevision) }

// objects opens the object store for a few reads. Close it after use.
func (r *Repository) objects() *gitobject.Store { return gitobject.Open(r.shared("objects")) }

// Resolve turns a revision's name into the id of a commit that is here.
func (r *Repository) Resolve(ctx context.Context, spec string) (vcs.Revision, error) {
	if id := asID(spec); id.IsGit() {
		if at, err := r.Position(ctx); err == nil && at.Revision == id {
			return id, nil
		}
		return r.peelArrived(ctx, id)
	}
	if spec == "" || strings.HasPrefix(spec, "-") || strings.HasPrefix(spec, "^") {
		return "", unknown(spec)
	}
	origin, err := r.origin(ctx)
	if err != nil {
		return "", err
	}
	if rev, err := r.lookUp(ctx, origin, spec); !isUnknown(err) {
		return rev, err
	}
	out, err := r.run(ctx, "rev-parse", "-q", "--verify", spec+"^{commit}")
	if proc.ExitCode(err) <= 0 {
		return vcs.Revision(out), err
	}
	return r.resolveElsewhere(ctx, spec)
}

// resolveElsewhere finds a name that was fetched from a URL other than the origin's.
func (r *Repository) resolveElsewhere(ctx context.Context, spec string) (vcs.Revision, error) {
	refs, err := r.ListRefs(ctx, privateRefs)
	if err != nil {
		return "", err
	}
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		if _, rest, _ := strings.Cut(name, "/"); slices.Contains(meanings(spec), "refs/"+rest) {
			return r.peel(ctx, refs[name])
		}
	}
	return "", unknown(spec)
}

// peel returns the commit that id names, through any tags, if it is here.
func (r *Repository) peel(ctx context.Context, id vcs.Revision) (vcs.Revision, error) {
	objects := r.objects()
	defer objects.Close()
	commit, err := objects.Commit(id)
	if !gitobject.IsSure(err) {
		out, err := r.run(ctx, "rev-list", noLazyFetch, "--ignore-missing", "--no-walk", string(id), "--")
		if err != nil {
			return "", err
		}
		commit.ID = vcs.Revision(out)
	}
	if commit.ID == "" {
		return "", unknown(string(id))
	}
	return commit.ID, nil
}

// has reports whether rev is here.
func (r *Repository) has(ctx context.Context, rev vcs.Revision) (bool, error) {
	_, err := r.peel(ctx, rev)
	if isUnknown(err) {
		return false, nil
	}
	return err == nil, err
}

// present returns those of revs that are here.
func (r *Repository) present(ctx context.Context, revs ...vcs.Revision) ([]vcs.Revision, error) {
	var found []vcs.Revision
	for _, rev := range revs {
		isHere, err := r.has(ctx, rev)
		if err != nil {
			return nil, err
		}
		if isHere && !slices.Contains(found, rev) {
			found = append(found, rev)
		}
	}
	return found, nil
}

// Tip returns where the followed branch or tag was when last fetched.
func (r *Repository) Tip(ctx context.Context, from vcs.Source) (vcs.Revision, error) {
	remote, err := r.remoteAt(ctx, from.URL)
	if err != nil {
		return "", err
	}
	if followsDefault(from) {
		return r.defaultTip(ctx, remote)
	}
	rev, err := r.lookUp(ctx, remote, from.Branch)
	switch {
	case isUnknown(err) && from.BranchOptional:
		return r.defaultTip(ctx, remote)
	case isUnknown(err) && looksLikeID(from.Branch):
		return r.Resolve(ctx, from.Branch)
	}
	return rev, err
}

func (r *Repository) defaultTip(ctx context.Context, remote remote) (vcs.Revision, error) {
	for _, name := range []string{remote.branches() + "HEAD", remote.head()} {
		if id, err := r.ref(ctx, name); err != nil || id != "" {
			return id, err
		}
	}
	return "", unknown("the remote's default branch")
}

// lookUp returns the commit that a remote's branch, tag or other ref named when last fetched.
func (r *Repository) lookUp(ctx context.Context, remote remote, name string) (vcs.Revision, error) {
	if vcs.MeansDefault(name) {
		return r.defaultTip(ctx, remote)
	}
	for _, theirs := range meanings(name) {
		id, err := r.ref(ctx, remote.ours(theirs))
		if err == nil && id == "" && remote.isOrigin && strings.HasPrefix(theirs, tagRefs) {
			id, err = r.tagFromOrigin(ctx, theirs)
		}
		if err != nil {
			return "", err
		}
		if id != "" {
			return r.peel(ctx, id)
		}
	}
	return "", unknown(name)
}

// tagFromOrigin returns a tag's id, unless the tag is plainly the user's own: we did not fetch it, and no
// remote is known to have its commit.
func (r *Repository) tagFromOrigin(ctx context.Context, name string) (vcs.Revision, error) {
	id, err := r.ref(ctx, name)
	if id == "" || r.IsPublishedTag(id) {
		return id, err
	}
	if own, err := r.Unpublished(ctx, id); own > 0 || err != nil {
		return "", err
	}
	return id, nil
}

func followsDefault(from vcs.Source) bool {
	return from.Branch == "" || vcs.MeansDefault(from.Branch)
}

// meanings lists the refs of a remote that name may stand for to git fetch, the likelier first.
func meanings(name string) []string {
	switch {
	case vcs.MeansDefault(name):
		return []string{"HEAD"}
	case strings.HasPrefix(name, "refs/"):
		return []string{name}
	case strings.HasPrefix(name, "heads/"), strings.HasPrefix(name, "tags/"):
		// A branch or tag may also have such a name.
		return []string{"refs/" + name, branchRefs + name, tagRefs + name}
	case strings.Contains(name, "/"):
		return []string{branchRefs + name, tagRefs + name, "refs/" + name, remoteRefs + name}
	default:
		return []string{branchRefs + name, tagRefs + name, "refs/" + name}
	}
}

// firstMeaning returns the likeliest meaning of name that refs has below prefix, or "".
func firstMeaning(name, prefix string, refs map[string]vcs.Revision) string {
	for _, ref := range meanings(name) {
		if strings.HasPrefix(ref, prefix) && refs[ref] != "" {
			return ref
		}
	}
	return ""
}

// branchMeanings returns the names of the branches among the meanings of name.
func branchMeanings(name string) (branches []string) {
	for _, ref := range meanings(name) {
		if branch, isBranch := strings.CutPrefix(ref, branchRefs); isBranch && branch != "" {
			branches = append(branches, branch)
		}
	}
	return branches
}

// looksLikeID reports whether name may be a commit's id, in full or abbreviated.
func looksLikeID(name string) bool {
	const shortest = 4
	return len(name) >= shortest && strings.Trim(strings.ToLower(name), "0123456789abcdef") == ""
}

// asID spells spec as git does an id. IsGit then tells whether it is one.
func asID(spec string) vcs.Revision { return vcs.Revision(strings.ToLower(spec)) }
