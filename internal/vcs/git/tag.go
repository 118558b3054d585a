package git

import (
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// TagTarget returns the commit of one of the repository's own tags, or "" if there is no such tag.
func (r *Repository) TagTarget(ctx context.Context, name string) (vcs.Revision, error) {
	id, err := r.TagObject(ctx, name)
	if id == "" || err != nil {
		return "", err
	}
	return r.peel(ctx, id)
}

// Tag puts an annotated tag on a commit. With --annotate, git would not heed tag.forceSignAnnotated.
func (r *Repository) Tag(ctx context.Context, name string, commit vcs.Revision, message string) error {
	_, err := r.withUser(ctx, call{Args: []string{"tag", "--message", message, "--", name, string(commit)}})
	return err
}

// PushTag pushes a tag, which must be at commit, to the origin. Unless branch is "", that branch there gets
// the commit: both or neither.
func (r *Repository) PushTag(ctx context.Context, tag string, commit vcs.Revision, branch string) error {
	origin, err := r.origin(ctx)
	if err != nil {
		return err
	}
	object, err := r.TagObject(ctx, tag)
	if err != nil {
		return err
	}
	if target, _ := r.peel(ctx, object); target != commit {
		return fmt.Errorf("the tag %s is no longer at %s", tag, commit.Short())
	}
	refspecs := []string{string(object) + ":" + tagRefs + tag}
	if branch != "" {
		refspecs = append(refspecs, string(commit)+":"+branchRefs+branch)
	}
	if _, err = r.push(ctx, origin, refspecs, noFollowTags); err != nil {
		return err
	}
	return r.noteFetchedTags(map[string]vcs.Revision{tag: object})
}

// CheckPushTag is the dry run of PushTag, for a tag at rev that need not exist yet.
func (r *Repository) CheckPushTag(ctx context.Context, tag string, rev vcs.Revision, branch string) error {
	origin, err := r.origin(ctx)
	if err != nil {
		return err
	}
	refspecs := []string{string(rev) + ":" + tagRefs + tag}
	if branch != "" {
		refspecs = append(refspecs, branchRefs+branch+":"+branchRefs+branch)
	}
	_, err = r.push(ctx, origin, refspecs, append(pushDryRun(), noFollowTags)...)
	return err
}

// TagObject returns the id that a tag's ref holds, or "" if there is no such tag.
func (r *Repository) TagObject(ctx context.Context, name string) (vcs.Revision, error) {
	return r.ref(ctx, tagRefs+name)
}

// IsPublishedTag reports whether we fetched or pushed the tag with this id.
func (r *Repository) IsPublishedTag(object vcs.Revision) bool {
	_, isKnown := r.fetchedTags()[object]
	return isKnown
}

// DropTag deletes a tag if it still has that id, and keeps the object for RestoreTag.
func (r *Repository) DropTag(ctx context.Context, name string, object vcs.Revision) error {
	return r.retireRef(ctx, tagRefs+name, object)
}

// RestoreTag brings back a tag that DropTag deleted. It replaces no other.
func (r *Repository) RestoreTag(ctx context.Context, name string, object vcs.Revision) error {
	if now, err := r.TagObject(ctx, name); err != nil || now == object {
		return err
	}
	_, err := r.unhooked().run(ctx, "update-ref", tagRefs+name, string(object), "")
	return err
}
