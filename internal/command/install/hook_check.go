package install

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// CheckPushHook looks for a pre-push hook in which we and git-lfs stand in each other's way. It refuses one
// that hides from us what is pushed, and returns a warning for one that keeps git-lfs out of other repositories.
func CheckPushHook(ctx context.Context, repo *git.Repository, hasInput bool) (warning string, err error) {
	dir, err := repo.HookDir(ctx)
	if err != nil {
		return "", err
	}
	file := filepath.Join(dir, string(PrePush))
	found, _, _ := readHook(file, PrePush)
	if found.starvesOurs() && !hasInput {
		next := "our line does the work of git-lfs's, so take that one out: " + lfsCall(PrePush)
		if found.isStock() && !isLink(file) {
			next = "fix it: git scmproj install --hooks"
		}
		return "", refusal.New("the pins cannot be checked: in "+file+", git-lfs reads all that git says of the push", next)
	}
	if shared, _ := repo.Setting(ctx, "core.hooksPath"); shared != "" && found.isOurs() && !slices.Contains(found.lines(), lfsCall(PrePush)) {
		warning = file + " does not run git-lfs in the other repositories that use it\nfix it: git scmproj install --hooks"
	}
	return warning, nil
}
