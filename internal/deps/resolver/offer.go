package resolver

import (
	"cmp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// An offer is one version in one repository.
type offer struct {
	label   string
	version version.Version
	// url is as project.cfg should have it. identity is the same for all URLs of one repository.
	url, identity, indexBranch string
	// ref is the name that the manifests use. commit is what it stands for, if that is known yet.
	ref    string
	commit vcs.Revision
	// isBranch is set for a ref that is meant to move, and isIndexed for a version in repository.yml.
	isBranch, isIndexed bool
	// sideBranch is ref, if that is a branch other than the default one.
	sideBranch string
	entry      *registry.Entry
	note       string
	problem    error
}

// isSpecial reports whether the offer is no release, and so only for those who ask for it.
func (o offer) isSpecial() bool {
	return o.problem == nil && !o.version.Known() || o.isIndexed && newt.IsTrunk(o.version)
}

func (o offer) compiler() manifest.Ask {
	if o.entry == nil || o.entry.Brick == nil {
		return manifest.Ask{}
	}
	return o.entry.Brick.Compiler
}

// preference puts releases before pre-releases, those before the rest, and the newest first.
func preference(a, b offer) int {
	class := func(o offer) int {
		switch {
		case o.isSpecial():
			return 2
		case o.version.IsPrerelease():
			return 1
		default:
			return 0
		}
	}
	return cmp.Or(cmp.Compare(class(a), class(b)), version.Compare(b.version, a.version))
}

// onOffer lists versions for a message.
func onOffer(offers []offer, onlyIndexed bool) string {
	const shown = 30
	var labels []string
	for _, o := range slices.SortedStableFunc(slices.Values(offers), preference) {
		if o.isIndexed || !onlyIndexed {
			labels = append(labels, o.label)
		}
	}
	if len(labels) == 0 {
		return "no version is on offer"
	}
	text := "on offer: " + strings.Join(labels[:min(len(labels), shown)], " ")
	if len(labels) > shown {
		text += " and " + refusal.Count(len(labels)-shown, "older one")
	}
	return text
}
