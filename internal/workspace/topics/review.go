package topics

import (
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// OwnReview returns the review of the repository that the command acts on. If a project above lists that, it also
// returns the component. root may be nil.
func (g *Guide) OwnReview(root *workspace.Project) (meta.Review, *workspace.Component) {
	if g.w.ID != "" {
		if c := g.today(g.w.ID); c != nil {
			return c.Review(), c
		}
	}
	if root == nil || root.Config == nil {
		return meta.Review{}, nil
	}
	return root.Review(), nil
}
