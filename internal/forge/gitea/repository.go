package gitea

import (
	"context"
	"net/url"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

type repository struct {
	Name           string `json:"full_name"`
	IsArchived     bool   `json:"archived"`
	Merges         bool   `json:"allow_merge_commits"`
	FastForwards   bool   `json:"allow_fast_forward_only_merge"`
	Squashes       bool   `json:"allow_squash_merge"`
	Rebases        bool   `json:"allow_rebase"`
	RebasesToMerge bool   `json:"allow_rebase_explicit"`
	// Issues is nil if they are turned off, or kept elsewhere.
	Issues *struct {
		HaveDependencies bool `json:"enable_issue_dependencies"`
	} `json:"internal_tracker"`
}

// method returns the server's name for the allowed way to merge in a style, or "".
func (r repository) method(style forge.Style) string {
	switch {
	case style == forge.MergeCommit && r.Merges:
		return "merge"
	case style == forge.MergeCommit && r.FastForwards:
		return "fast-forward-only"
	case style == forge.Squash && r.Squashes:
		return "squash"
	case style == forge.Rebase && r.Rebases:
		return "rebase"
	case style == forge.Rebase && r.RebasesToMerge:
		return "rebase-merge"
	}
	return ""
}

func (r repository) styles() (allowed []forge.Style) {
	for _, style := range forge.Styles() {
		if r.method(style) != "" {
			allowed = append(allowed, style)
		}
	}
	return allowed
}

// isBehind reports whether the base has a commit that the head lacks. A pull request's merge_base lags behind a push.
func (c *client) isBehind(ctx context.Context, pr *forge.PullRequest) (bool, error) {
	query := "sha=" + url.QueryEscape(pr.Base) + "&not=" + url.QueryEscape(string(pr.Tip)) + "&limit=1&stat=false&files=false&verification=false"
	commits, err := api.Get[[]struct{}](ctx, c.rest, c.path("/commits?"+query))
	return len(commits) > 0, err
}
