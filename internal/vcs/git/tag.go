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

// Tag puts an annotated tag on what is checked out. A signing key may want the terminal.
func (r *Repository) Tag(ctx context.Context, name, message string) error {
	return r.system.runner.WithTerminal(func() error {
		_, err := r.exec(ctx, call{args: []string{"tag", "--annotate", "--message", message, "--", name}, foreground: r.system.runner.Interactive})
		return err
	})
}

// PushTag pushes a tag to the origin and, unless branch is "", that branch with it: both or neither.
func (r *Repository) PushTag(ctx context.Context, tag, branch string) error {
	origin, err := r.origin(ctx)
	if err != nil {
		return err
	}
	refspecs := []string{tagRefs + tag}
	if branch != "" {
		refspecs = append(refspecs, branchRefs+branch+":"+branchRefs+branch)
	}
	_, err = r.pushRefs(ctx, origin, refspecs...)
	return err
}

// pushRefs returns what the server said. If it will not take the refs, the error is a *vcs.RejectedError.
func (r *Repository) pushRefs(ctx context.Context, to remote, refspecs ...string) (said string, err error) {
	args := []string{"push", "--porcelain", "--progress", "--no-follow-tags"}
	if len(refspecs) > 1 {
		args = append(args, "--atomic")
	}
	out, err := r.transfer(ctx, transfer{url: to.url, call: call{args: slices.Concat(args, []string{"--", to.address}, refspecs)}, mayBeSilent: true})
	said = pushRemarks(string(out.Stdout), string(out.Stderr))
	if err == nil || !strings.Contains(string(out.Stderr), failedToPush) {
		return said, err
	}
	// One ref has the reason, and the others only failed with it.
	reason := ""
	for _, line := range splitLines(string(out.Stdout)) {
		if fields := strings.SplitN(line, "\t", 3); len(fields) == 3 && fields[0] == "!" && (reason == "" || !strings.Contains(fields[2], "atomic")) {
			reason = rejectionInWords(fields[2])
		}
	}
	return "", &vcs.RejectedError{Said: strings.TrimSpace(reason + "\n" + said)}
}
