package stop

import (
	"cmp"
	"context"
	"path"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Summary tells the user where a command has stopped.
type Summary struct {
	Command Command `json:"command"`
	// Branch is the root's, which gets the result, and Name what the command brings in.
	Branch string `json:"branch"`
	Name   string `json:"name"`
	// Subject is that of the commit which is being made.
	Subject string `json:"subject"`
	// Conflicts are the files that are not settled yet, by their paths from the root.
	Conflicts []string `json:"conflicts"`
}

// Summary describes the stop, with the conflicts as they were when the command stopped.
func (n *Note) Summary(w *workspace.Workspace) *Summary {
	summary := &Summary{Command: n.Command, Branch: n.Head.Branch, Name: n.Name, Conflicts: []string{}}
	for _, tree := range n.Trees {
		if tree.Halt == nil {
			continue
		}
		summary.Subject = cmp.Or(summary.Subject, tree.Halt.Subject)
		for _, file := range tree.Halt.Paths() {
			summary.Conflicts = append(summary.Conflicts, w.PathOf(path.Join(tree.Place, file)))
		}
	}
	return summary
}

// SummaryNow is Summary without the conflicts that the user has settled.
func (n *Note) SummaryNow(ctx context.Context, w *workspace.Workspace) (*Summary, error) {
	summary, site := n.Summary(w), w.Site()
	summary.Conflicts = summary.Conflicts[:0]
	for _, tree := range n.Trees {
		if err := site.IfPresent(tree.Place, func(repo vcs.Repository) error {
			changes, err := repo.Changes(ctx)
			for _, change := range changes {
				if change.Conflicted {
					summary.Conflicts = append(summary.Conflicts, w.PathOf(path.Join(tree.Place, change.Path)))
				}
			}
			return err
		}); err != nil {
			return nil, err
		}
	}
	return summary, nil
}

// String says what was being done, as in: the rebase of fix on origin/main has stopped at "Read more".
func (s *Summary) String() string {
	what := "the " + string(s.Command) + " of " + s.Name
	if s.Command == Rebase {
		what = "the rebase of " + cmp.Or(s.Branch, "HEAD") + " on " + s.Name
	}
	if s.Subject == "" || s.Command == Merge {
		return what + " has stopped"
	}
	return what + " has stopped at " + strconv.Quote(s.Subject)
}
