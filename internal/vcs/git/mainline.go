package git

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// DefaultBranch returns the origin's default branch. If git has not noted that, as in a repository that
// was not cloned, isSure is false and the name is a guess, or "". No process.
func (r *Repository) DefaultBranch(ctx context.Context) (name string, isSure bool, err error) {
	origin, err := r.origin(ctx)
	if err != nil {
		return "", false, err
	}
	if name, err = r.defaultBranch(ctx, origin); err != nil {
		return "", false, err
	}
	if tip, err := r.ref(ctx, origin.branches()+name); tip != "" || err != nil {
		return name, true, err
	}
	config, err := r.config(ctx)
	if err != nil {
		return "", false, err
	}
	branches, err := r.Branches(ctx, vcs.Source{})
	usual := []string{config.Get("init.defaultBranch"), "main", "master", "trunk"}
	for _, tips := range []map[string]vcs.Revision{branches.Remote, branches.Local} {
		if i := slices.IndexFunc(usual, func(name string) bool { return tips[name] != "" }); i >= 0 {
			// With no other branch on either side, there is no doubt worth a question.
			isAlone := len(branches.Local) == 1 && len(branches.Remote) == 1 && branches.Local[usual[i]] != "" && branches.Remote[usual[i]] != ""
			return usual[i], origin.url == "" || isAlone, err
		}
	}
	return r.firstBranch(ctx, branches), origin.url == "", err
}

// firstBranch returns the branch that the repository began on, if that is still there, or else its only one.
func (r *Repository) firstBranch(ctx context.Context, branches Branches) string {
	// west clones with no branch, so that each is the user's own.
	if r.Bookmark(ctx) != "" {
		return ""
	}
	if left := r.branchesLeft(ctx); len(left) > 0 && cmp.Or(branches.Local[left[0]], branches.Remote[left[0]]) != "" {
		return left[0]
	}
	for _, tips := range []map[string]vcs.Revision{branches.Remote, branches.Local} {
		if names := slices.Collect(maps.Keys(tips)); len(names) == 1 {
			return names[0]
		}
	}
	return ""
}

// AskDefaultBranch asks the origin for its default branch, which is "" if it has none. With note, the
// answer is kept where git clone keeps it.
func (r *Repository) AskDefaultBranch(ctx context.Context, note bool) (string, error) {
	origin, err := r.origin(ctx)
	if err != nil {
		return "", err
	}
	name, err := r.askDefaultBranch(ctx, origin)
	if name == "" || err != nil || !note {
		return name, err
	}
	// git complains of a symbolic ref that leads nowhere.
	if tip, err := r.ref(ctx, origin.branches()+name); tip == "" {
		return name, err
	}
	return name, r.setDefaultBranch(ctx, origin, name)
}

// FollowedBranch returns the name of the branch that from follows, or "" for a tag or a commit, and its tip
// when last fetched. A name that nothing here explains is taken for a branch that was not fetched yet.
func (r *Repository) FollowedBranch(ctx context.Context, from vcs.Source) (string, vcs.Revision, error) {
	name, tip, err := r.followedBranch(ctx, from)
	if name != "" || err != nil {
		return name, tip, err
	}
	if from.Branch == "" || from.BranchOptional {
		name, _, err = r.DefaultBranch(ctx)
		if name == "" || err != nil {
			return "", "", err
		}
		_, tip, err = r.followedBranch(ctx, vcs.Source{URL: from.URL, Branch: name})
		return name, tip, err
	}
	name = strings.TrimPrefix(from.Branch, branchRefs)
	if tag, err := r.Followed(ctx, from); tag != "" || err != nil || strings.HasPrefix(name, "refs/") || looksLikeID(name) || !isBranchName(name) {
		return "", "", err
	}
	return name, "", nil
}

// BranchesHad returns the names of the local branches, and of those that this tree is known to have been on
// before they were deleted. No process.
func (r *Repository) BranchesHad(ctx context.Context) (map[string]bool, error) {
	local, err := r.userBranches(ctx)
	names := map[string]bool{}
	for name := range local {
		names[name] = true
	}
	for _, name := range r.branchesLeft(ctx) {
		names[name] = true
	}
	return names, err
}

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

// CheckBranch says why the tree cannot be put on a branch of that name, or returns nil.
func (r *Repository) CheckBranch(ctx context.Context, name string) error {
	at, err := r.Position(ctx)
	if err != nil {
		return err
	}
	c, err := r.newBranchChoice(ctx, vcs.Goal{}, at.Branch)
	if err != nil {
		return err
	}
	return c.checkNamed(name)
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
