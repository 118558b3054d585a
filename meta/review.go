package meta

import (
	"cmp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
)

// The variables that put a repository under review by Gerrit. They stay variables, which "run" can use.
const (
	ReviewKey = "review"
	// ReviewProjectKey is Gerrit's name for the repository, where its URL does not tell that.
	ReviewProjectKey = "review-project"
	DestBranchKey    = "dest-branch"
	// SelfReviewKey, in [project], is ReviewKey for the root alone. Each component inherits the variables of [project].
	SelfReviewKey = "self-review"
)

// A Review says where a repository's changes are uploaded.
type Review struct {
	// IsRequired is set for a repository that is under review.
	IsRequired bool
	// IsGiven is set if the files say whether it is.
	IsGiven bool
	// Server is a host or a URL. It is empty for the server that the repository comes from.
	Server string
	// Project and Branch are empty unless the files give them.
	Project, Branch string
}

// Review returns what the component's variables say of its review.
func (c *Component) Review() Review {
	review := readReview(variable(c.Variables, ReviewKey), c.Variables)
	review.Project = variable(c.Variables, ReviewProjectKey)
	return review
}

// Review returns what [project] says of the review of the project's own repository.
func (p *Project) Review() Review {
	return readReview(cmp.Or(variable(p.Variables, SelfReviewKey), variable(p.Variables, ReviewKey)), p.Variables)
}

func readReview(server string, variables map[string]string) Review {
	review := Review{IsGiven: server != "", Branch: variable(variables, DestBranchKey)}
	if truth, isBool := inifile.Bool(server); isBool {
		review.IsRequired = truth
	} else if server != "" && !strings.EqualFold(server, "none") {
		review.IsRequired, review.Server = true, server
	}
	return review
}
