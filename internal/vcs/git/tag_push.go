package git

import (
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// TagsAt asks the repository that a push would go to for its tags, and returns the commit of each.
func (r *Repository) TagsAt(ctx context.Context, to vcs.Destination) (map[string]vcs.Revision, error) {
	config, err := r.config(ctx)
	if err != nil {
		return nil, err
	}
	from, _ := pushTarget(config, to)
	refs, err := r.listRemote(ctx, from, tagRefs)
	return refs.Below(tagRefs), err
}

// SendTag pushes the tag with that object, and nothing else. It never replaces one that is there.
func (r *Repository) SendTag(ctx context.Context, to vcs.Destination, tag string, object vcs.Revision) (vcs.Pushed, error) {
	pushed, err := r.pushTo(ctx, to, string(object)+":"+tagRefs+tag, noFollowTags, noSubmodules)
	if err != nil || to.DryRun {
		return pushed, err
	}
	return pushed, r.noteFetchedTags(map[string]vcs.Revision{tag: object})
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
