package topic

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A Report lists the topics that there are, or those that were deleted.
type Report struct {
	DryRun  bool            `json:"dryRun"`
	Topics  []*topics.Topic `json:"topics"`
	Deleted []*topics.Topic `json:"deleted"`
}

// List reports on the topics of the outermost project, which w must be.
func List(ctx context.Context, w *workspace.Workspace) (*Report, error) {
	found, _, err := read(ctx, w, Deletion{})
	return &Report{Topics: append([]*topics.Topic{}, found...), Deleted: []*topics.Topic{}}, err
}

func read(ctx context.Context, w *workspace.Workspace, options Deletion) ([]*topics.Topic, *git.Repository, error) {
	root, err := topics.GitRoot(w, "branch")
	if err != nil {
		return nil, nil, err
	}
	guide := topics.New(ctx, w, topics.Options{AskDefault: true, DryRun: options.DryRun, FetchesNothing: options.Force})
	found, err := guide.Topics(ctx, options.Names)
	return found, root, err
}

// BranchNames lists, in order, the branches that a root could switch to. root may be nil.
func BranchNames(ctx context.Context, root vcs.Repository) []string {
	branches, _ := git.BranchesOf(ctx, root, vcs.Source{})
	names := slices.AppendSeq(slices.Collect(maps.Keys(branches.Local)), maps.Keys(branches.Remote))
	slices.Sort(names)
	return slices.Compact(names)
}
