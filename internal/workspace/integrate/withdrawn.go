package integrate

import (
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// fewCommits is the most that are compared one by one, and put on a command line.
const fewCommits = 20

// Withdrawn are commits, newest first, that one side of a join still has and the other has given up, as
// with a forced push. A rebase leaves them out, and a merge keeps them.
type Withdrawn []vcs.Commit

// FindWithdrawn returns the commits that tip has from base, and whose changes other lacks.
func FindWithdrawn(ctx context.Context, repo vcs.Repository, tip, base, other vcs.Revision) (Withdrawn, error) {
	if base == "" {
		return nil, nil
	}
	if contains, err := repo.Contains(ctx, other, base); contains || err != nil {
		return nil, err
	}
	shared, err := sharedWith(ctx, repo, tip, base)
	if err != nil {
		return nil, err
	}
	commits, err := Lost(ctx, repo, shared, other)
	if len(commits) == 0 || len(commits) > fewCommits {
		return commits, err
	}
	return notLanded(ctx, repo, commits, commits, other)
}

// notLanded returns the suspects that are no merges, and of which other has no copy. They are among line,
// which lists commits newest first.
func notLanded(ctx context.Context, repo vcs.Repository, suspects, line []vcs.Commit, other vcs.Revision) (Withdrawn, error) {
	merges, err := repo.Merges(ctx, line[0].Revision, other)
	if err != nil {
		return nil, err
	}
	var withdrawn Withdrawn
	for i, commit := range line {
		if !vcs.Lists(suspects, commit.Revision) || vcs.Lists(merges, commit.Revision) {
			continue
		}
		var older vcs.Revision
		if i+1 < len(line) {
			older = line[i+1].Revision
		}
		if landed, err := repo.Landed(ctx, commit.Revision, older, other); err != nil {
			return nil, err
		} else if !landed {
			withdrawn = append(withdrawn, commit)
		}
	}
	return withdrawn, nil
}

// FindForcedAway returns the commits of tip, beyond base, that a remote once had and none has now, and whose
// changes other lacks. They may be the user's own, so a join keeps them.
func FindForcedAway(ctx context.Context, repo vcs.Repository, tip, base, other vcs.Revision) (Withdrawn, error) {
	beyond, err := repo.Log(ctx, tip, base, other)
	if len(beyond) == 0 || err != nil {
		return nil, err
	}
	never, err := repo.NeverPublished(ctx, tip)
	suspects := slices.DeleteFunc(beyond, func(commit vcs.Commit) bool { return vcs.Lists(never, commit.Revision) })
	if len(suspects) == 0 || err != nil {
		return nil, err
	}
	outgoing, err := repo.Outgoing(ctx, tip)
	suspects = slices.DeleteFunc(suspects, func(commit vcs.Commit) bool { return !vcs.Lists(outgoing, commit.Revision) })
	if len(suspects) == 0 || err != nil {
		return nil, err
	}
	line, err := repo.Log(ctx, suspects[0].Revision, other)
	if err != nil {
		return nil, err
	}
	// They may have been squashed into one.
	if landed, err := repo.Landed(ctx, suspects[0].Revision, base, other); landed || err != nil {
		return nil, err
	}
	return notLanded(ctx, repo, suspects, line, other)
}

// sharedWith returns the newest commit that tip has from base, or "", as for a base that is not here.
func sharedWith(ctx context.Context, repo vcs.Repository, tip, base vcs.Revision) (vcs.Revision, error) {
	if isHere, err := vcs.Has(ctx, repo, base); !isHere {
		return "", err
	}
	return vcs.NamesOf(repo).CommonAncestor(ctx, tip, base)
}

// Newest returns "" if there are none.
func (w Withdrawn) Newest() vcs.Revision {
	if len(w) == 0 {
		return ""
	}
	return w[0].Revision
}

// SayLeftOut words a rebase on source, which is "the new pin" or a branch.
func (w Withdrawn) SayLeftOut(source string) string { return "the rebase leaves out " + w.say(source) }

// SayKept words a join with source in the repository at dir, a path from where the user is.
func (w Withdrawn) SayKept(source, dir string) string {
	next := "if they should go, revert them"
	if len(w) <= fewCommits {
		next = "to take that out: " + vcs.At(dir, vcs.RevertCommand(w))
	}
	return "the result keeps " + w.say(source) + "\n" + next
}

func (w Withdrawn) say(source string) string {
	names := make([]string, len(w))
	for i, commit := range w {
		names[i] = fmt.Sprintf("%s %q", commit.Revision.Short(), commit.Subject)
	}
	return refusal.Count(len(w), "commit") + " that " + source + " no longer has: " + refusal.List(names)
}
