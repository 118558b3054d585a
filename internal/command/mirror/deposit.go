package mirror

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

func (r *Result) deposit(ctx context.Context, w *workspace.Workspace, options git.DepositOptions, all []*need) (reasons []refusal.Reason) {
	type answer struct {
		git.Deposited
		err error
	}
	for i, done := range workspace.AskRemotes(ctx, w, all, func(n *need) string { return n.path }, func(n *need) (a answer) {
		a.Deposited, a.err = git.SystemAmong(w.Systems).Deposit(ctx, options, n.Deposit)
		return a
	}) {
		n := all[i]
		if done.err != nil {
			reasons = append(reasons, refusal.Because(n.path, done.err))
			continue
		}
		if len(done.Lost) > 0 {
			reasons = append(reasons, refusal.Reason{
				Subject: n.path, Problem: "the repair could not get " + refusal.List(done.Lost),
				Next: "mirror your earlier revisions again, from a workspace that has them",
			})
		}
		if done.KeptAs != "" {
			w.Warn(n.path + ": the damaged repository is kept, until you delete it, as " + done.KeptAs)
		}
		if len(done.Unmoved) > 0 {
			w.Warn(n.path + ": the mirror keeps a tag where it was, though it has moved: " + refusal.List(done.Unmoved) +
				"\nto have it follow, delete it there and mirror again: " + vcs.At(vault.Locate(options.Dir, n.URL), "git tag -d "+refusal.Word(done.Unmoved[0])))
		}
		repository := Repository{Path: n.path, URL: n.URL, Place: n.place, Outcome: outcomeOf(done.Deposited)}
		for _, pin := range n.Pins {
			repository.Commits = append(repository.Commits, pin.Commit)
		}
		if done.Unreached != nil {
			repository.Unreached = done.Unreached.Error()
		}
		r.Repositories = append(r.Repositories, repository)
	}
	return reasons
}

func outcomeOf(done git.Deposited) Outcome {
	switch {
	case done.IsNew:
		return Created
	case done.IsRepaired:
		return Repaired
	case done.IsChanged:
		return Refreshed
	default:
		return Unchanged
	}
}
