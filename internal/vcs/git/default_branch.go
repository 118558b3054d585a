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

// defaultBranch returns the branch that the remote's HEAD named when we last asked, or "".
func (r *Repository) defaultBranch(ctx context.Context, remote remote) (string, error) {
	head, err := r.readRef(ctx, remote.branches()+"HEAD")
	if name, ok := strings.CutPrefix(head.Name, remote.branches()); ok && name != "HEAD" {
		return name, err
	}
	return "", err
}

func (r *Repository) setDefaultBranch(ctx context.Context, remote remote, branch string) error {
	_, err := r.run(ctx, "symbolic-ref", remote.branches()+"HEAD", remote.branches()+branch)
	return err
}
