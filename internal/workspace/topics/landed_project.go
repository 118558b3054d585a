package topics

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// projectLandedOn is LandedOn for a commit that may pin components. If their branches were squashed too, onto has
// other pins than tip, and so each pin is judged by what it holds.
func (g *Guide) projectLandedOn(ctx context.Context, id workspace.ID, repo *git.Repository, tip, onto vcs.Revision) bool {
	if landed, _ := LandedOn(ctx, repo, tip, onto); landed || onto == "" {
		return landed
	}
	fork, _ := repo.ForkPoint(ctx, tip, onto)
	was, _ := workspace.PinsAt(ctx, repo, fork)
	ours, _ := workspace.PinsAt(ctx, repo, tip)
	theirs, _ := workspace.PinsAt(ctx, repo, onto)
	if fork == "" || fork == onto || ours == nil || maps.Equal(was, ours) {
		return false
	}
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(was)), maps.Keys(ours)) {
		if ours[name] != was[name] && ours[name] != theirs[name] && !g.pinLandedOn(ctx, id.Child(name), was[name], ours[name], theirs[name]) {
			return false
		}
	}
	return filesLandedOn(ctx, repo, fork, tip, onto)
}

func (g *Guide) pinLandedOn(ctx context.Context, id workspace.ID, was, pin, onto vcs.Revision) bool {
	c := g.today(id)
	// Any later commit holds a pin that went back, and yet undoes that.
	if c == nil || c.Repo == nil || pin == "" || onto == "" || vcs.Reaches(ctx, c.Repo, was, pin) {
		return false
	}
	if _, err := c.Repo.Resolve(ctx, string(onto)); err != nil && !g.options.FetchesNothing && g.w.CheckURL(ctx, c) == nil {
		// Without it, the pin is not known to have landed.
		_, _ = c.Repo.Fetch(ctx, c.Source, string(onto))
	}
	if repo, isGit := git.From(c.Repo); isGit {
		return g.projectLandedOn(ctx, id, repo, pin, onto)
	}
	landed, _ := LandedOn(ctx, c.Repo, pin, onto)
	return landed
}

// filesLandedOn reports whether onto holds what tip has changed since fork, the snapshot aside.
func filesLandedOn(ctx context.Context, repo *git.Repository, fork, tip, onto vcs.Revision) bool {
	pins, _ := workspace.PinsAt(ctx, repo, fork)
	text, _ := repo.ReadFile(ctx, fork, meta.SnapshotPath)
	before, errBefore := repo.FilesWith(ctx, fork, meta.SnapshotPath, text)
	after, err := repo.FilesWith(ctx, tip, meta.SnapshotPath, text)
	if text == nil && pins != nil {
		after, err = repo.FilesWithPins(ctx, tip, pins, snapshot.Compact)
	}
	if err = cmp.Or(err, errBefore); err != nil || before == after {
		return err == nil
	}
	squashed, err := repo.ForTrials().Draft(ctx, vcs.Draft{From: fork, To: after, Message: "The topic without its pins"})
	if err != nil {
		return false
	}
	landed, _ := repo.Landed(ctx, squashed, "", onto)
	return landed
}

// isBackport reports whether the default branch was known to have the changes of a commit of the root before that
// was made, as with the fixes on a release branch. Such a branch is not meant to land.
func (g *Guide) isBackport(ctx context.Context, tip, onto vcs.Revision) bool {
	root := g.root()
	return !vcs.Reaches(ctx, root.repo, onto, tip) && g.projectLandedOn(ctx, root.id, root.repo, tip, root.repo.KnownBefore(ctx, root.mainline, tip))
}
