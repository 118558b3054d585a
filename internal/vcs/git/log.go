package git

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

// A Node is a commit with its place in history.
type Node struct {
	vcs.Commit
	// Author is an email address.
	Author  string         `json:"author"`
	Parents []vcs.Revision `json:"-"`
}

// Log lists the commits in tip and in none of exclude, newest first.
func (r *Repository) Log(ctx context.Context, tip vcs.Revision, exclude ...vcs.Revision) ([]vcs.Commit, error) {
	listed, err := r.listCommits(ctx, tip, exclude, "--date-order")
	return viewAs(listed, func(c listedCommit) vcs.Commit { return c.Commit }), err
}

// Entries is Log with the authors' names and dates.
func (r *Repository) Entries(ctx context.Context, tip vcs.Revision, exclude ...vcs.Revision) ([]vcs.LogEntry, error) {
	listed, err := r.listCommits(ctx, tip, exclude, "--date-order")
	return viewAs(listed, func(c listedCommit) vcs.LogEntry { return c.LogEntry }), err
}

// Lineage lists the same commits as Log, parents before their children.
func (r *Repository) Lineage(ctx context.Context, tip vcs.Revision, exclude ...vcs.Revision) ([]Node, error) {
	listed, err := r.listCommits(ctx, tip, exclude, "--topo-order", "--reverse")
	return viewAs(listed, func(c listedCommit) Node { return Node{Commit: c.Commit, Author: c.email, Parents: c.parents} }), err
}

// A listedCommit is all that commitFormat tells.
type listedCommit struct {
	vcs.LogEntry
	email   string
	parents []vcs.Revision
}

func viewAs[View any](listed []listedCommit, view func(listedCommit) View) []View {
	var views []View
	for _, commit := range listed {
		views = append(views, view(commit))
	}
	return views
}

// listCommits lists the commits in tip and in none of exclude. tip must be here, or empty; what is in
// exclude need not be. It downloads nothing, even in a partial clone.
func (r *Repository) listCommits(ctx context.Context, tip vcs.Revision, exclude []vcs.Revision, order ...string) ([]listedCommit, error) {
	if tip == "" || slices.Contains(exclude, tip) {
		return nil, nil
	}
	if !tip.IsGit() {
		return nil, unknown(string(tip))
	}
	exclude = r.withoutMissing(exclude)
	if isExcluded, _ := r.reaches(exclude, tip); isExcluded {
		return nil, nil
	}
	out, err := r.text(ctx, call{
		Args:  slices.Concat([]string{"rev-list", noLazyFetch, "--ignore-missing", "--encoding=UTF-8", commitFormat}, order, []string{"--stdin"}),
		Stdin: joinLines(append(negated(exclude), string(tip))),
	})
	if err == nil && out == "" {
		// --ignore-missing passes over a missing tip too, which must not look like "no commits".
		_, err = r.peel(ctx, tip)
	}
	return parseCommits(out), err
}

// withoutMissing leaves out the revisions that are surely not here. No process.
func (r *Repository) withoutMissing(revs []vcs.Revision) []vcs.Revision {
	objects := r.objects()
	defer objects.Close()
	return slices.DeleteFunc(slices.Clone(revs), func(rev vcs.Revision) bool {
		if !rev.IsGit() {
			return true
		}
		_, err := objects.Commit(rev)
		return errors.Is(err, gitobject.ErrNotFound)
	})
}

// commitFormat makes git log and git rev-list print the lines that parseCommits reads.
const commitFormat = "--format=%H%x00%P%x00%aN%x00%ae%x00%aI%x00%s"

func parseCommits(out string) []listedCommit {
	var commits []listedCommit
	for _, line := range splitLines(out) {
		fields := strings.SplitN(line, "\x00", 6)
		if len(fields) < 6 {
			continue
		}
		commit := listedCommit{email: fields[3], parents: toIDs(strings.Fields(fields[1]))}
		commit.Revision, commit.Author, commit.Subject = vcs.Revision(fields[0]), fields[2], fields[5]
		// A commit with a damaged date is still worth listing.
		commit.Date, _ = time.Parse(time.RFC3339, fields[4])
		commits = append(commits, commit)
	}
	return commits
}

// Message returns a commit's whole message.
func (r *Repository) Message(ctx context.Context, rev vcs.Revision) (string, error) {
	message, err := r.formatCommit(ctx, rev, "%B")
	return strings.TrimSpace(message), err
}

// formatCommit returns what a format of git log makes of one commit: in UTF-8, unless the options say otherwise.
func (r *Repository) formatCommit(ctx context.Context, rev vcs.Revision, format string, options ...string) (string, error) {
	out, err := r.run(ctx, slices.Concat([]string{"rev-list", "-1", "--encoding=UTF-8", "--format=" + format}, options, []string{string(rev), "--"})...)
	// The first line is "commit ID".
	_, text, _ := strings.Cut(out, "\n")
	return text, err
}

// FirstParents lists the commits that were made on the branch at tip, and not merged into it, down to base.
func (r *Repository) FirstParents(ctx context.Context, tip, base vcs.Revision) ([]vcs.Revision, error) {
	bases, err := r.present(ctx, base)
	if err != nil {
		return nil, err
	}
	out, err := r.run(ctx, slices.Concat([]string{"rev-list", "--first-parent", string(tip)}, negated(bases), []string{"--"})...)
	return splitIDs(out), err
}

// Merges implements vcs.Joins.
func (r *Repository) Merges(ctx context.Context, tip vcs.Revision, exclude ...vcs.Revision) ([]vcs.Commit, error) {
	nodes, err := r.Lineage(ctx, tip, exclude...)
	var merges []vcs.Commit
	for _, node := range slices.Backward(nodes) {
		if len(node.Parents) > 1 {
			merges = append(merges, node.Commit)
		}
	}
	return merges, err
}
