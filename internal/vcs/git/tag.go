package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// RemoteTags asks a remote for its tags, and returns the commit of each.
func (s *System) RemoteTags(ctx context.Context, url string) (map[string]vcs.Revision, error) {
	out, err := s.nowhere().transfer(ctx, transfer{url: url, call: call{args: []string{"ls-remote", "--tags", "--", url}}})
	if err != nil {
		return nil, err
	}
	tags := map[string]vcs.Revision{}
	// The commit behind an annotated tag comes after the tag itself, as NAME^{}.
	for _, line := range splitLines(string(out.Stdout)) {
		id, ref, _ := strings.Cut(line, "\t")
		tags[strings.TrimSuffix(strings.TrimPrefix(ref, tagRefs), "^{}")] = vcs.Revision(id)
	}
	return tags, nil
}

// TagTarget returns the commit of one of the repository's own tags, or "" if there is no such tag.
func (r *Repository) TagTarget(ctx context.Context, name string) (vcs.Revision, error) {
	id, err := r.ref(ctx, tagRefs+name)
	if id == "" || err != nil {
		return "", err
	}
	return r.peel(ctx, id)
}

// Tag puts an annotated tag on what is checked out.
func (r *Repository) Tag(ctx context.Context, name, message string) error {
	_, err := r.run(ctx, "tag", "--annotate", "--message", message, "--", name)
	return err
}

// CommitOnly commits just these files, as they are on disk.
func (r *Repository) CommitOnly(ctx context.Context, message string, paths ...string) error {
	if _, err := r.run(ctx, slices.Concat([]string{"--literal-pathspecs", "add", "--"}, paths)...); err != nil {
		return err
	}
	_, err := r.run(ctx, slices.Concat([]string{"--literal-pathspecs", "commit", "--quiet", "--message", message, "--"}, paths)...)
	return err
}

// PushTag pushes a tag to the origin and, unless branch is "", that branch with it: both or neither.
func (r *Repository) PushTag(ctx context.Context, tag, branch string) error {
	origin, err := r.origin(ctx)
	if err != nil {
		return err
	}
	args := []string{"push", "--progress", "--no-follow-tags", "--", origin.name, tagRefs + tag}
	if branch != "" {
		args = slices.Concat([]string{"push", "--atomic"}, args[1:], []string{branchRefs + branch + ":" + branchRefs + branch})
	}
	_, err = r.transfer(ctx, transfer{url: origin.url, call: call{args: args}, mayBeSilent: true})
	return err
}
