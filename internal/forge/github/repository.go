package github

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/forge/api"
)

type repository struct {
	Archived    bool `json:"archived"`
	Permissions struct {
		Pull bool `json:"pull"`
		Push bool `json:"push"`
	} `json:"permissions"`
	// These are shown only to a user who may push.
	AllowsMerge  *bool `json:"allow_merge_commit"`
	AllowsSquash *bool `json:"allow_squash_merge"`
	AllowsRebase *bool `json:"allow_rebase_merge"`
}

// isReadOnly is false for an app's token, which is shown no permissions whatever it may do.
func (r repository) isReadOnly() bool { return r.Permissions.Pull && !r.Permissions.Push }

func (c *client) readRepository(ctx context.Context, name string) (repository, error) {
	return api.Get[repository](ctx, c.rest, repositoryPath(name))
}
