package newt

import (
	"cmp"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
)

// Requirements returns what the versions at a ref depend on, from repo.deps or from older files' REF.repositories.
func (x *Index) Requirements(ref string) ([]manifest.Requirement, error) {
	var all []manifest.Requirement
	var read yamlfile.Reader
	for _, descriptor := range read.Children(x.root.Get(ref+".repositories"), yamlfile.Map) {
		r, err := readDescriptor(descriptor.Key, descriptor, descriptor.Get("vers"))
		read.Fail(err)
		all = append(all, r)
	}
	listed, err := x.fromDeps(func(descriptor yamlfile.Node) (yamlfile.Node, bool) {
		vers := versFor(descriptor, ref)
		return vers, vers.Kind != yamlfile.Null
	})
	return append(all, listed...), cmp.Or(read.Err, err)
}

// LacksDependencies reports whether other refs have dependencies, and this one has none.
func (x *Index) LacksDependencies(ref string) bool {
	has := func(ref string) bool {
		needs, _ := x.Requirements(ref)
		return len(needs) > 0
	}
	return !has(ref) && slices.ContainsFunc(x.Releases, func(r Release) bool { return has(r.Ref) })
}

// Unlisted returns the repositories of repo.deps that have no version for ref, each at its main branch.
// newt clones them all, and leaves them there.
func (x *Index) Unlisted(ref string) ([]manifest.Requirement, error) {
	return x.fromDeps(func(descriptor yamlfile.Node) (yamlfile.Node, bool) {
		return mainBranchOf(descriptor), versFor(descriptor, ref).Kind == yamlfile.Null
	})
}

// Like returns all the repositories of repo.deps: at their versions for ref, or else at their main branch.
func (x *Index) Like(ref string) ([]manifest.Requirement, error) {
	return x.fromDeps(func(descriptor yamlfile.Node) (yamlfile.Node, bool) {
		if vers := versFor(descriptor, ref); vers.Kind != yamlfile.Null {
			return vers, true
		}
		return mainBranchOf(descriptor), true
	})
}

// fromDeps reads those of repo.deps that choose takes, with the version that it gives.
func (x *Index) fromDeps(choose func(descriptor yamlfile.Node) (vers yamlfile.Node, isTaken bool)) ([]manifest.Requirement, error) {
	var all []manifest.Requirement
	var read yamlfile.Reader
	for _, descriptor := range read.Children(x.root.Get(depsKey), yamlfile.Map) {
		if vers, isTaken := choose(descriptor); isTaken {
			r, err := readDescriptor(descriptor.Key, descriptor, vers)
			read.Fail(err)
			all = append(all, r)
		}
	}
	return all, read.Err
}

func versFor(descriptor yamlfile.Node, ref string) yamlfile.Node {
	vers := descriptor.Get("vers")
	if vers.Kind == yamlfile.Scalar {
		return vers
	}
	return vers.Get(ref)
}

func mainBranchOf(descriptor yamlfile.Node) yamlfile.Node {
	branch := cmp.Or(descriptor.Get("branch").Text, manifest.DefaultRef)
	return yamlfile.Node{Kind: yamlfile.Scalar, At: descriptor.At, Text: manifest.RevisionAsk(branch).Text}
}
