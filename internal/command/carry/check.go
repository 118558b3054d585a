package carry

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/patchfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// checkCurrent refuses a tree that has not caught up with the files. Its commits would take a colleague's patch, or
// their new pin, out again.
func (k *carrier) checkCurrent(ctx context.Context, base vcs.Revision, movesPin bool) error {
	c := k.c
	baseline, err := state.ReadBaseline(k.repo.ControlDir())
	if err != nil {
		return err
	}
	patches := workspace.PatchesIn(k.files)
	stale := refusal.New("its pin or its patches have changed since it was checked out", "bring it up to date, with your commits: git scmproj checkout --rebase "+k.w.PathWord(c.Path))
	given := workspace.WithoutPatches(ctx, k.repo, baseline.Revision)
	pin, err := k.repo.Resolve(ctx, cmp.Or(c.Wanted, string(given)))
	if err != nil {
		return stale
	}
	wanted, err := workspace.Carried(ctx, k.repo, pin, patches)
	if _, isUnfit := errors.AsType[*vcs.UnfitError](err); isUnfit && base == pin {
		// No checkout can bring these, so the user has merged them by hand.
		return nil
	}
	if vcs.Reaches(ctx, k.repo, k.at.Revision, wanted) && err == nil && (given == pin || base == pin) {
		return nil
	}
	if had, _ := workspace.Carried(ctx, k.repo, given, patches); had != baseline.Revision || movesPin && given != pin && base != pin {
		return stale
	}
	return nil
}

// checkSeen refuses a branch that lacks a patch because it never had it, such as one from before a colleague's.
func (k *carrier) checkSeen(ctx context.Context, patches []planned) error {
	had := workspace.PatchesIn(k.files)
	i := slices.IndexFunc(had, func(was patchfile.Patch) bool { return isDropped(was, patches) })
	if i < 0 || k.at.Branch == "" {
		return nil
	}
	baseline, err := state.ReadBaseline(k.repo.ControlDir())
	if hasHad, _ := k.repo.BranchHasHad(ctx, baseline.Revision); hasHad || err != nil {
		return err
	}
	return refusal.New("its branch "+k.at.Branch+" has never had "+had[i].File,
		"put your commits on the patches: git scmproj checkout --rebase "+k.w.PathWord(k.c.Path)+
			"\nor, to drop that patch, leave the branch first: "+vcs.CommandIn(meta.Git, k.w.FromCwd(k.c.Path), "switch --detach"))
}
