package github

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/forge/api"
)

// reviews sum up the latest review by each owner, member and collaborator. Those of others do not count for GitHub.
type reviews struct {
	approvals   int
	wantChanges bool
}

type review struct {
	User struct {
		Login string `json:"login"`
	} `json:"user"`
	State       string `json:"state"`
	Association string `json:"author_association"`
}

func (c *client) readReviews(ctx context.Context, number int) (sum reviews, _ error) {
	oldestFirst, err := api.All[review](ctx, c.rest, c.pullPath(number)+"/reviews?per_page=100")
	lastWord := map[string]string{}
	for _, one := range oldestFirst {
		belongs := one.Association == "OWNER" || one.Association == "MEMBER" || one.Association == "COLLABORATOR"
		if belongs && one.State != "COMMENTED" && one.State != "PENDING" {
			lastWord[one.User.Login] = one.State
		}
	}
	for _, state := range lastWord {
		switch state {
		case "APPROVED":
			sum.approvals++
		case "CHANGES_REQUESTED":
			sum.wantChanges = true
		}
	}
	return sum, err
}
