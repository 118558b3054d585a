package git

import (
	"cmp"
	"context"
	"errors"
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

// TagObject returns the id that a tag's ref holds, or "" if there is no such tag.
func (r *Repository) TagObject(ctx context.Context, name string) (vcs.Revision, error) {
	return r.ref(ctx, tagRefs+name)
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
