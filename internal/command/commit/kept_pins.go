package commit

import (
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// KeptPins explains, for the user, the pins that a snapshot left as they were.
type KeptPins struct {
	// Overridden has a remark for each component that an override moved or that has commits to carry, and Stale one for all the stale trees.
	Overridden []string
	Stale      string
	// Refusal is set if commits of the user's were left out.
	Refusal error
}

// ExplainKeptPins says which pins the plans left as they were, why, and what to type.
func ExplainKeptPins(w *workspace.Workspace, plans []*engine.SnapshotPlan) (kept KeptPins) {
	var reasons []refusal.Reason
	var stale, words []string
	checkout := []string{"git scmproj checkout"}
	for _, plan := range plans {
		for _, entry := range plan.Entries {
			word := w.PathWord(entry.Path)
			anyway := "or pin it as it is: git scmproj snapshot " + word
			switch {
			case entry.Verdict == engine.Overridden:
				kept.Overridden = append(kept.Overridden, entry.Path+": kept its pin, as an override, a subscription or a downloaded change moved it\nto pin it as it is: git scmproj snapshot "+word)
			case entry.Verdict == engine.Uncarried:
				kept.Overridden = append(kept.Overridden, entry.Path+": kept its pin, as it carries patches, and so its commits are not pinned\n"+w.AdviseCarrying(entry.Component))
			case entry.Verdict == engine.Fixed:
				if !errors.Is(entry.WhyFixed(), workspace.ErrFloats) && entry.UserCommits > 0 {
					reasons = append(reasons, refusal.Because(entry.Path, entry.WhyFixed()))
				}
			case entry.Verdict == engine.Stale && entry.UserCommits == 0:
				if stale, words = append(stale, entry.Path), append(words, word); entry.Skipped {
					checkout = append(checkout, word)
				}
			case entry.CutOff:
				reasons = append(reasons, refusal.Reason{
					Subject: entry.Path, Problem: "its pin moved to " + entry.Pin.Short() + ", and it is too shallow to tell whether it is built on that",
					Next: "get the rest of its history: " + vcs.Unshallow(w.FromCwd(entry.Path)) + "\n" + anyway,
				})
			case entry.Verdict == engine.Stale:
				reasons = append(reasons, refusal.Reason{
					Subject: entry.Path,
					Problem: "it is out of date: its pin moved to " + entry.Pin.Short() + ", which your " + refusal.Count(entry.UserCommits, "commit") + " would drop",
					Next:    "put them on top: git scmproj checkout --rebase " + word + "\n" + anyway,
				})
			}
		}
	}
	if len(stale) == 1 {
		kept.Stale = stale[0] + ": kept its pin, as it is out of date\nbring it up to date: " + strings.Join(checkout, " ") +
			"\nor pin it as it is: git scmproj snapshot " + words[0]
	} else if len(stale) > 1 {
		kept.Stale = refusal.List(stale) + ": each kept its pin, as it is out of date\nbring them up to date: " + strings.Join(checkout, " ") +
			"\nor name one to pin it as it is: git scmproj snapshot COMPONENT"
	}
	if len(reasons) > 0 {
		kept.Refusal = &refusal.Error{Summary: refusal.Count(len(reasons), "component") + " could not be pinned", Reasons: reasons}
	}
	return kept
}
