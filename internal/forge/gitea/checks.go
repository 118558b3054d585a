package gitea

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

type status struct {
	Name  string `json:"context"`
	State string `json:"status"`
	URL   string `json:"target_url"`
}

func (in inspection) checks(ctx context.Context) (checks []forge.Check, _ error) {
	type combined struct {
		Latest []status `json:"statuses"`
	}
	path := in.path("/commits/" + escape(string(in.pr.Tip)) + "/status")
	statuses, err := api.AllNumbered(ctx, in.rest, path+"?"+longPages, func(page combined) []status { return page.Latest })
	// A commit that was just pushed to a fork may not be in this repository yet.
	if err != nil && !api.HasStatus(err, http.StatusNotFound) {
		return nil, err
	}
	for _, s := range statuses {
		checks = append(checks, forge.Check{Name: s.Name, State: s.checkState(), URL: in.absolute(s.URL)})
	}
	checks = withRequired(checks, in.rules.branch)
	forge.SortChecks(checks)
	// A report that comes between two pages repeats an item.
	return slices.CompactFunc(checks, func(a, b forge.Check) bool { return a.Name == b.Name }), nil
}

func (s status) checkState() forge.CheckState {
	switch s.State {
	case "success", "skipped", "warning":
		return forge.Passed
	case "failure", "error":
		return forge.Failed
	}
	return forge.Pending
}

// absolute completes the links of the server's own CI, which have no host.
func (c *client) absolute(link string) string {
	site, err := url.Parse(c.address.Site)
	if err != nil || !strings.HasPrefix(link, "/") {
		return link
	}
	return site.Scheme + "://" + site.Host + link
}

// withRequired marks the checks that the rules want, and adds one for each pattern that nothing has reported for.
func withRequired(checks []forge.Check, base branch) []forge.Check {
	if !base.RequiresChecks {
		return checks
	}
	patterns := base.CheckPatterns
	if len(patterns) == 0 {
		patterns = []string{"*"}
	}
	var missing []forge.Check
	for _, pattern := range patterns {
		// The server ignores a malformed pattern too.
		wanted, err := compileGlob(pattern, ".")
		if err != nil {
			continue
		}
		isReported := false
		for i, check := range checks {
			if wanted.MatchString(check.Name) {
				checks[i].IsRequired, isReported = true, true
			}
		}
		if !isReported {
			missing = append(missing, forge.Check{Name: pattern, State: forge.Pending, IsRequired: true})
		}
	}
	// The missing come first, so that they outlast a check that is named like a pattern which does not match it.
	return append(missing, checks...)
}
