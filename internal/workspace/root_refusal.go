package workspace

import (
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// RootRefusal gives err as the reason of the root, unless it lists reasons of its own.
func RootRefusal(w *Workspace, summary string, err error) error {
	refused := &refusal.Error{Summary: summary, Reasons: []refusal.Reason{refusal.Because(w.RepoPath, err)}}
	if listing, ok := errors.AsType[*refusal.Error](err); ok && len(listing.Reasons) > 0 {
		return &refusal.Error{Summary: refusal.NothingChanged + listing.Summary, Reasons: listing.Reasons, Next: listing.Next}
	}
	if vcs.FailedAs(err, vcs.Refused) {
		refused.Reasons[0].Next = "check the URL of the root's remote, and your access to it"
	}
	if w.ID != "" {
		refused.Next = "This is a subproject. To act on the whole workspace, add --top."
	}
	return refused
}
