package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Contains reports whether ancestor is rev or one of its ancestors.
func (r *Repository) Contains(ctx context.Context, rev, ancestor vcs.Revision) (bool, error) {
	found, err := r.present(ctx, rev, ancestor)
	if err != nil || len(found) < 2 {
		return rev == ancestor && len(found) == 1, err
	}
	if contains, sure := r.reaches([]vcs.Revision{rev}, ancestor); sure {
		return contains, nil
	}
	if isNewer, _ := r.reaches([]vcs.Revision{ancestor}, rev); isNewer {
		return false, nil
	}
	return r.answersYes(ctx, "merge-base", "--is-ancestor", string(ancestor), string(rev))
}

// reaches looks for target in the near history of tips, with no process.
func (r *Repository) reaches(tips []vcs.Revision, target vcs.Revision) (found, sure bool) {
	if slices.Contains(tips, target) {
		return true, true
	}
	objects := r.objects()
	defer objects.Close()
	ends, err := r.shallowEnds()
	if err != nil {
		return false, false
	}
	found, err = objects.Reaches(tips, target, lookup.Set(ends))
	return found, err == nil
}

// Related reports whether two revisions share history, or may do so beyond a shallow clone's end.
func (r *Repository) Related(ctx context.Context, a, b vcs.Revision) (bool, error) {
	if a == b || r.IsShallow() {
		return true, nil
	}
	if found, err := r.present(ctx, a, b); len(found) < 2 {
		return false, err
	}
	return r.answersYes(ctx, "merge-base", string(a), string(b))
}

// Introduced finds the newest commit in rev that put text into the file.
func (r *Repository) Introduced(ctx context.Context, rev vcs.Revision, path, text string) (vcs.Commit, error) {
	if !rev.IsGit() {
		return vcs.Commit{}, unknown(string(rev))
	}
	log := []string{"--literal-pathspecs", "-c", "log.follow=false", "log", "-s", commitFormat, "--no-show-signature", "--encoding=UTF-8"}
	// A merge is blamed only when no ordinary commit is to be found.
	for _, merges := range [][]string{nil, {"-m", "--first-parent"}} {
		out, err := r.run(ctx, slices.Concat(log, merges, []string{"--no-textconv", "-S" + text, string(rev), "--", path})...)
		if err != nil {
			return vcs.Commit{}, err
		}
		for _, commit := range parseCommits(out) {
			if data, err := r.ReadFile(ctx, commit.Revision, path); err == nil && strings.Contains(string(data), text) {
				return commit.Commit, nil
			}
		}
	}
	return vcs.Commit{}, unknown(text)
}

// ForkPoint returns the newest commit of tip that one of others has too, or "".
func (r *Repository) ForkPoint(ctx context.Context, tip vcs.Revision, others ...vcs.Revision) (vcs.Revision, error) {
	others, err := r.present(ctx, others...)
	if err != nil || len(others) == 0 {
		return "", err
	}
	out, err := r.run(ctx, append([]string{"merge-base", string(tip)}, idTexts(others)...)...)
	if answeredNo(err) {
		return "", nil
	}
	return vcs.Revision(out), err
}

// CommonAncestor returns the best base for a merge of a and b, or "".
func (r *Repository) CommonAncestor(ctx context.Context, a, b vcs.Revision) (vcs.Revision, error) {
	return r.ForkPoint(ctx, a, b)
}

// parentOf returns a commit's first parent, or "".
func (r *Repository) parentOf(ctx context.Context, commit vcs.Revision) (vcs.Revision, error) {
	parent, err := r.Lookup(ctx, string(commit)+"^")
	if isUnknown(err) {
		return "", nil
	}
	return parent, err
}
