package gitea

import "github.com/scmproj/git-scmproj/internal/forge"

const (
	approved         = "APPROVED"
	changesRequested = "REQUEST_CHANGES"
	reviewRequested  = "REQUEST_REVIEW"
)

// A review may also be the request for one, of a user or a team.
type review struct {
	State string `json:"state"`
	// IsOfficial is set only for the latest review by each user whose reviews count.
	IsOfficial  bool `json:"official"`
	IsDismissed bool `json:"dismissed"`
	// IsStale is set once a push has changed the diff.
	IsStale bool `json:"stale"`
	User    struct {
		Name string `json:"login"`
	} `json:"user"`
	Team struct {
		Name string `json:"name"`
	} `json:"team"`
}

func sumReviews(reviews []review, base rules) (_ forge.Review, approvals int) {
	isRejected := false
	for _, r := range reviews {
		switch {
		case !r.IsOfficial || r.IsDismissed:
		case r.State == changesRequested:
			isRejected = true
		case r.State == approved && (!r.IsStale || !base.IgnoresStaleApprovals):
			approvals++
		}
	}
	switch {
	case isRejected:
		return forge.ChangesRequested, approvals
	case approvals < base.Approvals:
		return forge.ReviewRequired, approvals
	case approvals > 0:
		return forge.Approved, approvals
	}
	return forge.Unreviewed, 0
}
