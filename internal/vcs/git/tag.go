package git

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

// TagTarget returns the commit of one of the repository's own tags, or "" if there is no such tag.
func (r *Repository) TagTarget(ctx context.Context, name string) (vcs.Revision, error) {
	id, err := r.TagObject(ctx, name)
	if id == "" || err != nil {
		return "", err
	}
	return r.peel(ctx, id)
}

// IsTagName reports whether git tag would take the name.
func IsTagName(name string) bool {
	return gitref.ValidName(tagRefs+name) && !strings.HasPrefix(name, "-") && name != "HEAD"
}

// Tags returns the id that each tag's ref holds.
func (r *Repository) Tags(ctx context.Context) (map[string]vcs.Revision, error) {
	return r.ListRefs(ctx, tagRefs)
}

// An Annotation is what a tag has that is not lightweight.
type Annotation struct {
	Message string
	// Key is the one to sign with, in place of user.signingKey.
	Key string
	// With neither of these, the repository's settings decide.
	Sign, NoSign bool
}

// SignsTags reports whether tag.gpgSign is set.
func (r *Repository) SignsTags(ctx context.Context) bool {
	config, _ := r.config(ctx)
	return config.Bool("tag.gpgSign", false)
}

// Tag puts an annotated tag on a commit.
func (r *Repository) Tag(ctx context.Context, name string, commit vcs.Revision, a Annotation) error {
	// With --annotate, git would not heed tag.forceSignAnnotated.
	args := []string{"tag", "--message", a.Message}
	switch {
	case a.NoSign:
		args = append(args, "--annotate", "--no-sign")
	case a.Key != "":
		args = append(args, "--local-user", a.Key)
	case a.Sign:
		args = append(args, "--sign")
	}
	if _, err := r.withUser(ctx, call{Args: append(args, "--", name, string(commit))}); err != nil {
		return err
	}
	if a.NoSign || !a.Sign && a.Key == "" && !r.SignsTags(ctx) {
		return nil
	}
	// Older versions of git make the tag all the same when ssh-keygen fails.
	ctx = context.WithoutCancel(ctx)
	if text, err := r.run(ctx, "cat-file", "tag", tagRefs+name); err != nil || strings.Contains(text, "\n-----BEGIN ") {
		return err
	}
	_, err := r.unnameTag(ctx, name)
	return cmp.Or(err, errors.New("git could not sign the tag with the key of user.signingKey or -u"))
}

// DraftTag returns the object of an annotated tag, for RestoreTag. Only git tag can sign one, so its ref is there for a moment.
func (r *Repository) DraftTag(ctx context.Context, name string, commit vcs.Revision, a Annotation) (vcs.Revision, error) {
	if err := r.Tag(ctx, name, commit, a); err != nil {
		return "", err
	}
	return r.unnameTag(context.WithoutCancel(ctx), name)
}

// unnameTag deletes the ref of a tag that was just made, and returns its object.
func (r *Repository) unnameTag(ctx context.Context, name string) (vcs.Revision, error) {
	object, err := r.TagObject(ctx, name)
	if err == nil {
		err = r.moveRef(ctx, tagRefs+name, object, "", byUs)
	}
	return object, err
}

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

// TagObject returns the id that a tag's ref holds, or "" if there is no such tag.
func (r *Repository) TagObject(ctx context.Context, name string) (vcs.Revision, error) {
	return r.ref(ctx, tagRefs+name)
}

// IsPublishedTag reports whether we fetched or pushed the tag with this id.
func (r *Repository) IsPublishedTag(object vcs.Revision) bool {
	_, isKnown := r.fetchedTags()[object]
	return isKnown
}

// IsPublishedAs is IsPublishedTag under one name. Lightweight tags of one commit all have the same id.
func (r *Repository) IsPublishedAs(name string, object vcs.Revision) bool {
	return r.fetchedTags().has(name, object)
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
	return r.moveRef(ctx, tagRefs+name, "", object, byUs)
}
