package ledger

import (
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// HeldPatches lists the patches that the user has sent or kept in a repository, released or not.
func HeldPatches(repo vcs.Repository) ([]integrate.HeldPatch, error) {
	l, err := Read(repo.ControlDir())
	if err != nil {
		return nil, err
	}
	maps.Copy(l.Former, l.Held)
	var patches []integrate.HeldPatch
	for _, name := range slices.Sorted(maps.Keys(l.Former)) {
		patches = append(patches, integrate.HeldPatch{Name: name, Base: l.Former[name].Base, Tip: l.Former[name].Tip})
	}
	return patches, nil
}
