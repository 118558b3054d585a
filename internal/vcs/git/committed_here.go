package git

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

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
