package github

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/snapshot"
)

// Merge looks at the rules itself: for a user who may pass over them, GitHub's API does so without a word.
func (c *client) Merge(ctx context.Context, pr *forge.PullRequest, style forge.Style) error {
	if err := c.needToken(ctx); err != nil {
		return err
	}
	known, err := c.gather(ctx, pr)
	if err != nil {
		return err
	}
	standing := known.standing(pr)
	if reasons := known.reasonsAgainst(pr, standing, style); len(reasons) > 0 {
		return refusal.New("it cannot be merged: "+strings.Join(reasons, "; "), "see "+pr.URL)
	}
	if standing.Conflicts == forge.Undecided {
		return forge.ErrNotYet
	}
	type order struct {
		SHA    snapshot.Revision `json:"sha"`
		Method forge.Style       `json:"merge_method"`
	}
	_, err = api.Send[api.Nothing](ctx, c.rest, http.MethodPut, c.pullPath(pr.Number)+"/merge", order{pr.Tip, style})
	if api.Says(err, http.StatusMethodNotAllowed, "Base branch was modified") || api.Says(err, http.StatusMethodNotAllowed, "already in progress") {
		return fmt.Errorf("%w: %w", forge.ErrNotYet, err)
	}
	return err
}

// needToken asks for one now, since some of the rules are hidden from a stranger, who would be asked only at the merge.
func (c *client) needToken(ctx context.Context) error {
	if hasToken, err := c.rest.HasToken(ctx); hasToken || err != nil {
		return err
	}
	if login, err := c.rest.Login(ctx, true); login.Token != "" || err != nil {
		return err
	}
	return refusal.New("a merge needs a token, and there is none", c.rest.LoginAdvice)
}

// reasonsAgainst leaves a conflict and a draft to GitHub, which lets nobody merge those.
func (f facts) reasonsAgainst(pr *forge.PullRequest, standing forge.Standing, style forge.Style) []string {
	if f.pull.State != "open" {
		return []string{"it is no longer open"}
	}
	if f.pull.Head.SHA != pr.Tip {
		return []string{"its head has moved to " + string(f.pull.Head.SHA)}
	}
	// The rules that were read are those of pr.Base.
	if f.pull.Base.Ref != pr.Base {
		return []string{"it is now for " + f.pull.Base.Ref}
	}
	reasons := slices.Concat(f.unmetRules(standing), standing.Obstacles)
	if !slices.Contains(standing.Styles, style) {
		reasons = append(reasons, "the style "+string(style)+" is not allowed")
	}
	return reasons
}
