package topic

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// BranchNames lists, in order, the branches that a root could switch to. root may be nil.
func BranchNames(ctx context.Context, root vcs.Repository) []string {
	branches, _ := git.BranchesOf(ctx, root, vcs.Source{})
	names := slices.AppendSeq(slices.Collect(maps.Keys(branches.Local)), maps.Keys(branches.Remote))
	slices.Sort(names)
	return slices.Compact(names)
}

// PreviousBranch returns the branch that the root was on before this one, which "switch -" goes to.
func PreviousBranch(ctx context.Context, root vcs.Repository) (string, error) {
	if repo, isGit := git.From(root); isGit {
		if branch := repo.PreviousBranch(ctx); branch != "" {
			return branch, nil
		}
	}
	return "", refusal.New("the root has no previous branch to go back to", "name one: git scmproj switch BRANCH")
}
