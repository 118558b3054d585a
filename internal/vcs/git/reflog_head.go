package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// headLog returns the reflog of this tree's HEAD, or nothing where refs are a reftable. No process.
func (r *Repository) headLog() []refUpdate {
	updates, _ := readReflog(r.own("logs/HEAD"))
	return updates
}

// IsCommittedOn reports whether only commits and amends that were made in this tree lead from base to tip, as far as
// the reflog of HEAD tells. It starts no process.
func (r *Repository) IsCommittedOn(base, tip vcs.Revision) bool {
	updates := r.headLog()
	for i := len(updates) - 1; i >= 0 && tip != base; i-- {
		update := updates[i]
		if update.to == tip && (strings.HasPrefix(update.message, "commit: ") || strings.HasPrefix(update.message, "commit (amend): ")) {
			tip = update.from
		}
	}
	return tip == base
}

// FirstCheckedOut returns the oldest commit that HEAD is known to have been at, or "". No process.
func (r *Repository) FirstCheckedOut() vcs.Revision {
	if updates := r.headLog(); len(updates) > 0 {
		return updates[0].to
	}
	return ""
}

// LastMoved implements vcs.Superproject.
func (r *Repository) LastMoved() (seconds int64) {
	if updates := r.headLog(); len(updates) > 0 {
		return updates[len(updates)-1].time
	}
	return 0
}

// LeftSince implements vcs.Superproject.
func (r *Repository) LeftSince(seconds int64) (left []vcs.Revision) {
	updates := r.headLog()
	for _, update := range updates {
		isLeft := strings.HasPrefix(update.message, "checkout: ") || strings.HasPrefix(update.message, "pull") || strings.HasPrefix(update.message, "merge ")
		if isLeft && update.time >= seconds && update.from != "" && !slices.Contains(left, update.from) {
			left = append(left, update.from)
		}
	}
	return left
}

// movingFrom starts git's own message for a checkout. The name that HEAD left comes next.
const movingFrom = "checkout: moving from "

// branchesLeft lists, oldest first, what HEAD was on before each checkout that its reflog tells of.
func (r *Repository) branchesLeft(ctx context.Context) (names []string) {
	updates := r.headLog()
	if r.refStore().IsReftable() {
		entries, _ := r.Reflog(ctx, "HEAD")
		for _, entry := range entries {
			updates = append(updates, refUpdate{message: entry.Message})
		}
	}
	for _, update := range updates {
		if _, move, isSwitch := strings.Cut(update.message, movingFrom); isSwitch {
			from, _, _ := strings.Cut(move, " ")
			names = append(names, from)
		}
	}
	return names
}

// PreviousBranch returns the last other branch that was checked out, or "". Unlike @{-1}, it passes over a
// detached HEAD and a checkout that stayed on its branch.
func (r *Repository) PreviousBranch(ctx context.Context) string {
	updates, _ := r.Reflog(ctx, "HEAD")
	local, _ := r.userBranches(ctx)
	at, _ := r.Position(ctx)
	for _, update := range slices.Backward(updates) {
		move, isSwitch := strings.CutPrefix(update.Message, movingFrom)
		if from, _, _ := strings.Cut(move, " "); isSwitch && from != at.Branch && local[from] != "" {
			return from
		}
	}
	return ""
}
