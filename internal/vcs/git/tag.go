package git

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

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
	_, err = r.push(ctx, origin, refspecs, noFollowTags)
	return err
}
