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
	if rev, err := r.lastFetched(ctx, origin, spec); !isUnknown(err) {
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
	rev, err := r.lastFetched(ctx, remote, from.Branch)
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

// lastFetched returns the commit that a remote's branch, tag or other ref named when last fetched.
func (r *Repository) lastFetched(ctx context.Context, remote remote, name string) (vcs.Revision, error) {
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
	if id == "" || r.isPublishedTag(id) {
		return id, err
	}
	if own, err := r.Unpublished(ctx, id); own > 0 || err != nil {
		return "", err
	}
	return id, nil
}

// Lookup finds the commit that name stands for in the user's own git commands.
func (r *Repository) Lookup(ctx context.Context, name string) (vcs.Revision, error) {
	if name == "HEAD" {
		at, err := r.Position(ctx)
		if at.Revision == "" && err == nil {
			err = unknown(name)
		}
		return at.Revision, err
	}
	if name == "" || strings.HasPrefix(name, "-") || strings.HasPrefix(name, "^") {
		return "", unknown(name)
	}
	// A suffix would become part of the text that ":/text" looks for, so the id is peeled afterwards.
	out, err := r.run(ctx, "rev-parse", "-q", "--verify", name)
	if proc.ExitCode(err) > 0 {
		return "", unknown(name)
	}
	if err != nil {
		return "", err
	}
	return r.peel(ctx, vcs.Revision(out))
}
