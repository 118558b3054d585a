package status

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// Next is the one step that does the most for the workspace, or "". It may start a process.
func (r *Report) Next(ctx context.Context) string {
	w, survey, statuses := r.Workspace, r.survey, r.trees()
	some := func(test func(s *workspace.Status) bool) bool {
		return slices.ContainsFunc(statuses, func(s *workspace.Status) bool { return !s.Skipped && s.State != workspace.StateDropped && test(s) })
	}
	dropped := slices.IndexFunc(statuses, func(s *workspace.Status) bool { return s.State == workspace.StateDropped })
	busy := slices.IndexFunc(statuses, func(s *workspace.Status) bool { return s.Underway != "" })
	uncarried := slices.IndexFunc(statuses, func(s *workspace.Status) bool {
		return s != r.Root && s.Carries() && s.Unpublished > 0 && !s.Overridden
	})
	switch {
	case r.Interrupted != nil:
		return "git scmproj checkout"
	case r.Stopped != nil && len(r.Stopped.Conflicts) > 0:
		return "git scmproj stage FILE && git scmproj " + string(r.Stopped.Command) + " --continue"
	case r.Stopped != nil:
		return "git scmproj " + string(r.Stopped.Command) + " --continue"
	case busy >= 0:
		return vcs.CommandIn(statuses[busy].Repo.Kind(), w.FromCwd(statuses[busy].Path), "status")
	case r.Unresolved.NeedsResolve, some(func(s *workspace.Status) bool { return s.Source.URL == "" && s != r.Root }):
		return "git scmproj resolve"
	case len(r.Components) == 0 && w.Kind == workspace.MetaFiles:
		return "git scmproj add URL"
	case some(func(s *workspace.Status) bool { return s.Stale && s.Moved && s.Unpublished > 0 }):
		return "git scmproj checkout --rebase"
	case some(func(s *workspace.Status) bool {
		return s.Stale || s.State == workspace.StateMissing || s.State == workspace.StateBehind || len(s.Due) > 0 || s.Unadopted
	}):
		return "git scmproj checkout"
	case some(func(s *workspace.Status) bool {
		return slices.ContainsFunc(s.Changes, needsAll(s == r.Root)) && !isOthers(s)
	}):
		return "git scmproj commit -a -m MESSAGE"
	case uncarried >= 0:
		return "git scmproj patch carry " + w.PathWord(statuses[uncarried].Path)
	case some(func(s *workspace.Status) bool {
		return s.Ahead > 0 && s.WantedBy == workspace.BySnapshot && !s.Overridden && !isOthers(s) && !keepsCommitsBack(s)
	}):
		return "git scmproj snapshot"
	case slices.ContainsFunc(survey.Projects(), func(p *workspace.Project) bool { return hasUncommittedPins(ctx, p) }),
		some(func(s *workspace.Status) bool { return slices.ContainsFunc(s.Changes, isTracked) && !isOthers(s) }):
		return "git scmproj commit -m MESSAGE"
	case r.Root != nil && r.Root.NoRemote:
		return w.AdviseFirstPublish()
	case some(func(s *workspace.Status) bool { return isToPublish(s) && r.isUnderReview(s) }):
		return "git scmproj publish --review"
	case some(isToPublish) && r.isRootBehind(ctx):
		return "git scmproj pull"
	case some(isToPublish):
		return "git scmproj publish"
	case dropped >= 0:
		return "to park " + w.FromCwd(statuses[dropped].Path) + " once it holds no work: git scmproj checkout"
	default:
		return ""
	}
}

func isToPublish(s *workspace.Status) bool {
	return s.Unpublished > 0 && (s.State == workspace.StateOK || s.Floats())
}

// keepsCommitsBack reports whether a tree has commits on top of a patch that was sent without them.
func keepsCommitsBack(s *workspace.Status) bool {
	followed, err := ledger.Read(s.Repo.ControlDir())
	if err != nil {
		return false
	}
	_, isKeptBack := followed.KeptBackFrom(s.At.Branch)
	return isKeptBack && s.Unpublished > 0
}

// isRootBehind reports whether the root is on its default branch, and lacks commits that were last fetched from there.
// Another branch may have been rebased, and then wants no pull.
func (r *Report) isRootBehind(ctx context.Context) bool {
	if r.Root == nil || r.Root.Unpublished == 0 {
		return false
	}
	branches, err := git.BranchesOf(ctx, r.Root.Repo, vcs.Source{})
	tip := branches.Remote[r.Root.At.Branch]
	return err == nil && tip != "" && r.Root.At.Branch == branches.Followed && !vcs.Reaches(ctx, r.Root.Repo, r.Root.At.Revision, tip)
}

func (r *Report) isUnderReview(s *workspace.Status) bool {
	if s == r.Root {
		return r.survey.Root.Review().IsRequired
	}
	return s.Review().IsRequired
}

// needsAll tells a change that commit leaves out without -a. The root's meta files go in by themselves.
func needsAll(isRoot bool) func(vcs.Change) bool {
	return func(change vcs.Change) bool {
		return (change.Unstaged || change.Conflicted) && (!isRoot || !relpath.Within(change.Path, meta.Dir))
	}
}

// isOthers reports whether another manifest gives the tree's revision, so that commit and snapshot would refuse it.
func isOthers(s *workspace.Status) bool { return s.WhyFixed() != nil && !s.Floats() }

func isTracked(change vcs.Change) bool { return !change.Untracked }

// hasUncommittedPins passes over a Bazaar root, where the answer would cost a process.
func hasUncommittedPins(ctx context.Context, project *workspace.Project) bool {
	if project.Repo == nil || project.Repo.Kind() != meta.Git || len(project.Pins) == 0 {
		return false
	}
	committed, err := project.CommittedPins(ctx)
	return err == nil && !maps.Equal(committed, project.Pins)
}
