package topic

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A Deletion says which topics to delete. With no Names it is each that has landed.
type Deletion struct {
	Names []string
	// Force deletes the named ones even if they have not landed.
	Force, DryRun bool
}

// Delete deletes topics' local branches in every repository, all or none. The remotes keep theirs.
func Delete(ctx context.Context, w *engine.Writer, options Deletion) (*Report, error) {
	found, root, err := read(ctx, w.Workspace, options)
	if err != nil {
		return nil, err
	}
	if err := checkNamed(ctx, root, options.Names, found); err != nil {
		return nil, err
	}
	report := &Report{DryRun: options.DryRun, Topics: []*topics.Topic{}, Deleted: []*topics.Topic{}}
	for _, topic := range found {
		err := checkDeletable(ctx, topic, options.Force)
		switch isNamed := len(options.Names) > 0; {
		case err != nil && isNamed:
			return nil, err
		case err == nil && (isNamed || topic.Standing == topics.Landed):
			report.Deleted = append(report.Deleted, topic)
		default:
			if report.Topics = append(report.Topics, topic); topic.Standing == topics.Landed {
				w.Warn(strings.TrimPrefix(refusal.From(err).Summary, refusal.NothingChanged) + "\n" + refusal.From(err).Next)
			}
		}
	}
	steps, err := planDeletion(ctx, w.Workspace, report.Deleted)
	if err == nil {
		err = w.Change(ctx, gitstep.InTurns(steps)...)
	}
	if err != nil {
		return nil, err
	}
	return report, nil
}

func checkNamed(ctx context.Context, root *git.Repository, names []string, found []*topics.Topic) error {
	for _, name := range names {
		if slices.ContainsFunc(found, func(topic *topics.Topic) bool { return topic.Name == name }) {
			continue
		}
		problem := "there is no topic " + refusal.Word(name)
		if tip, _ := root.OwnBranch(ctx, name); tip != "" {
			problem = name + " is the project's default branch, and no topic"
		}
		return refusal.New(problem, "see which there are: git scmproj branch")
	}
	return nil
}

func checkDeletable(ctx context.Context, topic *topics.Topic, force bool) error {
	word := refusal.Word(topic.Name)
	if topic.Current {
		mainline, _, _ := topic.Repositories[0].Repo.DefaultBranch(ctx)
		return refusal.New(refusal.NothingChanged+topic.Name+" stays, as the root is on it",
			"leave it first: git scmproj switch "+refusal.Word(cmp.Or(mainline, "--detach"))+" && git scmproj branch -d "+word)
	}
	var reasons []refusal.Reason
	for _, share := range topic.Repositories {
		if share.Repo.IsCheckedOutElsewhere(ctx, topic.Name) {
			return refusal.New(refusal.NothingChanged+topic.Name+" stays, as another worktree has it checked out", "see which: git scmproj worktree list")
		}
		if !force && share.Standing != topics.Landed && share.Standing != topics.Empty {
			reasons = append(reasons, refusal.Reason{Subject: share.Path, Problem: "its branch, at " + share.Tip.Short() + ", is " + string(share.Standing) + " and has not landed"})
		}
	}
	if len(reasons) == 0 {
		return nil
	}
	return &refusal.Error{
		Summary: refusal.NothingChanged + topic.Name + " has not landed", Reasons: reasons,
		Next: "To delete it all the same, which undo can reverse: git scmproj branch -D " + word,
	}
}

func planDeletion(ctx context.Context, w *workspace.Workspace, doomed []*topics.Topic) (steps []journal.Step, err error) {
	var names []string
	for _, topic := range doomed {
		names = append(names, topic.Name)
	}
	for _, topic := range doomed {
		for _, share := range topic.Repositories {
			place := w.Place(share.Path)
			if at, _ := share.Repo.Position(ctx); at.Branch == topic.Name {
				move, err := leave(ctx, w, share, names)
				if err != nil {
					return nil, &refusal.Error{Summary: refusal.NothingChanged + "1 component cannot leave " + topic.Name, Reasons: []refusal.Reason{refusal.Because(share.Path, err)}}
				}
				steps = append(steps, &journal.Move{Path: place, Move: move})
			}
			settings, err := share.Repo.Section(ctx, "branch", topic.Name)
			if err != nil {
				return nil, err
			}
			steps = append(steps, &gitstep.Ref{Path: place, Edit: git.BranchEdit(topic.Name, share.Tip, "")})
			steps = append(steps, gitstep.ReplaceSection(place, settings, git.Section{})...)
		}
	}
	return steps, nil
}

// leave plans how a component gets off these branches, and stays at its revision.
func leave(ctx context.Context, w *workspace.Workspace, share topics.Share, branches []string) (vcs.Move, error) {
	if err := w.CheckAtRest(ctx, share.Repo); err != nil {
		return vcs.Move{}, err
	}
	move, _, err := share.Repo.Prepare(ctx, vcs.Goal{Revision: share.Tip, Source: share.Source, SparseWas: share.Source.Sparse, Avoid: branches})
	return move, err
}
