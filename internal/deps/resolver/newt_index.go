package resolver

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// readIndex takes what repository.yml says of the candidate, which is at ref.
func (found *contents) readIndex(c *candidate, repo *repository, ref string) error {
	if found.index != nil && c.version.Known() {
		// The index that was kept with the pin says which ref that came from.
		if release, ok := found.index.Find(c.version); ok {
			ref = release.Ref
		}
	}
	if found.index = cmp.Or(found.index, repo.index); found.index == nil {
		if repo.hasBrokenIndex {
			found.warnings = append(found.warnings, fmt.Sprintf("%s gets none of the dependencies in its %v", c, repo.indexErr))
		}
		return nil
	}
	if name := found.index.Name; name != "" && manifest.Key(name) != manifest.Key(c.of.name) && !c.of.isOnlyForPackages() {
		found.warnings = append(found.warnings, fmt.Sprintf("%s calls itself %s in its %s", c.of.name, name, newt.IndexPath))
	}
	if ref == "" {
		found.isPartial = true
	}
	needs, err := found.index.Requirements(ref)
	if err != nil || ref == "" || c.version.Known() {
		found.requirements = append(found.requirements, needs...)
		return err
	}
	like, err := found.index.Like(repo.modelFor(found.index, ref, found.revision))
	found.suggested = append(needs, like...)
	return err
}

// modelFor returns the ref whose dependencies suit a commit that was asked for by ref: a release at that
// commit, or else the trunk.
func (repo *repository) modelFor(index *newt.Index, ref string, commit vcs.Revision) string {
	for _, fits := range []func(newt.Release) bool{
		func(r newt.Release) bool { return r.Ref == ref },
		func(r newt.Release) bool { return !newt.IsTrunk(r.Version) && repo.at(r.Ref).commit == commit },
		func(r newt.Release) bool { return newt.IsTrunk(r.Version) },
	} {
		if at := slices.IndexFunc(index.Releases, fits); at >= 0 {
			return index.Releases[at].Ref
		}
	}
	return newt.IndexBranch
}
