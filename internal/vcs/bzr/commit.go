package bzr

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/trailer"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// Commit implements vcs.Committer. In a checkout, the commit also goes to the branch that it is bound to.
func (r *Repository) Commit(ctx context.Context, c vcs.NewCommit) (string, error) {
	if c.SignOff {
		identity, err := ask[string](ctx, r, "check_identity", noArgs{})
		if err != nil {
			return "", err
		}
		c.Message = trailer.Add(c.Message, "Signed-off-by: "+identity)
	}
	type committed struct {
		Revision vcs.Revision
		Said     string
	}
	args := struct {
		Message string   `json:"message"`
		Only    []string `json:"only"`
		Local   string   `json:"local"`
	}{c.Message, c.Only, meta.LocalPath}

	master, err := r.master()
	if err != nil {
		return "", err
	}
	if master == "" {
		result, err := ask[committed](ctx, r, "commit", args)
		return strings.TrimSpace(result.Said), err
	}
	result, err := transfer[committed](ctx, r, master, "commit", args, nil)
	if err != nil {
		return "", err
	}
	return strings.TrimSpace(result.Said), r.editNotes(func(n *notes) { n.publish(result.Revision) })
}

// CheckIdentity implements vcs.Committer.
func (r *Repository) CheckIdentity(ctx context.Context) error {
	_, err := ask[string](ctx, r, "check_identity", noArgs{})
	return err
}

// master returns the branch that this one is bound to, or "".
func (r *Repository) master() (string, error) {
	bound, err := r.branchSetting("bound")
	if err != nil || !strings.EqualFold(bound, "true") {
		return "", err
	}
	location, err := r.branchSetting("bound_location")
	return r.sourceAt(location).URL, err
}

// Stage implements vcs.Committer. A commit takes every versioned file as it is on disk, so it is enough
// to add or remove the files.
func (r *Repository) Stage(ctx context.Context, paths ...string) error {
	if len(paths) == 0 {
		return nil
	}
	return tell(ctx, r, "stage", pathsArgs{paths})
}
