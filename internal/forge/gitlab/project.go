package gitlab

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

// A project has only its id and its name for a user without a token.
type project struct {
	ID                     int64  `json:"id"`
	Name                   string `json:"path_with_namespace"`
	Archived               bool   `json:"archived"`
	MergeMethod            string `json:"merge_method"`
	SquashOption           string `json:"squash_option"`
	NeedsPipeline          bool   `json:"only_allow_merge_if_pipeline_succeeds"`
	TakesSkippedPipeline   bool   `json:"allow_merge_on_skipped_pipeline"`
	NeedsThreadsResolved   bool   `json:"only_allow_merge_if_all_discussions_are_resolved"`
	DeletesBranches        bool   `json:"remove_source_branch_after_merge"`
	HasMergeTrains         bool   `json:"merge_trains_enabled"`
	HasMergedResultsChecks bool   `json:"merge_pipelines_enabled"`
}

func (c *client) readProject(ctx context.Context, name string) (project, error) {
	return api.Get[project](ctx, c.rest, pathByName(name))
}

// styles maps two settings. The project fixes merge_method, and whoever merges chooses only whether to squash.
//
//   - Each method (merge, rebase_merge, ff) keeps the ids of the commits, and so gives MergeCommit.
//   - Only ff gives Rebase: it takes a head that is on top of the base, where a rebase has nothing left to do.
//   - A squash_option of never takes Squash away, and one of always leaves nothing else.
func (p project) styles() []forge.Style {
	if p.SquashOption == "always" {
		return []forge.Style{forge.Squash}
	}
	styles := []forge.Style{forge.MergeCommit}
	if p.SquashOption != "never" {
		styles = append(styles, forge.Squash)
	}
	if p.MergeMethod == "ff" {
		styles = append(styles, forge.Rebase)
	}
	return styles
}

func (p project) mustBeUpToDate() bool {
	return p.MergeMethod == "ff" || p.MergeMethod == "rebase_merge"
}

// usesTrain is false without pipelines for merged results, which a train runs on.
func (p project) usesTrain() bool { return p.HasMergeTrains && p.HasMergedResultsChecks }
