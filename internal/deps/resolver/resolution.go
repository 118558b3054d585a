package resolver

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Resolution is a solution, and the files that record it.
type Resolution struct {
	// Root is the project's name.
	Root     string    `json:"root"`
	Packages []Package `json:"packages"`
	Links    []Link    `json:"requirements"`
	// Changes lists the packages whose version is not the one recorded before.
	Changes []Change `json:"-"`
	// Touched names the components that are added, moved, repointed or dropped, or that are missing.
	Touched []string `json:"-"`
	// Files holds, by path from the root, each file that has to change.
	Files    map[string][]byte `json:"-"`
	Warnings []string          `json:"-"`
	Notes    []string          `json:"-"`
}

// A Package is one name at the version chosen for it.
type Package struct {
	Name     string       `json:"name"`
	Version  string       `json:"version"`
	Path     string       `json:"path"`
	URL      string       `json:"url"`
	Revision vcs.Revision `json:"revision"`
	// Patches counts the commits that the project has pinned on top of the version.
	Patches int `json:"patches,omitempty"`
	// VersionCommit is Revision without the patches.
	VersionCommit vcs.Revision `json:"-"`
	// ToCarry is the old pin, if that has patches and the version was chosen anew. Revision and Files lack them,
	// unless the version's commit is the same.
	ToCarry *workspace.PatchedPin `json:"-"`
}

// A Link is one requirement. From is empty for the root.
type Link struct {
	From       string `json:"from"`
	To         string `json:"to"`
	Constraint string `json:"constraint"`
	// Guessed is set when a guess passed its upper bound, and Overridden when the root names a revision.
	Guessed    bool `json:"guessed"`
	Overridden bool `json:"overridden"`
}

// A Change is a package that is added (no From), dropped (no To) or moved.
type Change struct {
	Name string
	From string
	To   string
}

// Find returns the package that has that name or path.
func (r *Resolution) Find(word string) (Package, error) {
	var names []string
	for _, p := range r.Packages {
		if manifest.Key(p.Name) == manifest.Key(word) || p.Path == word {
			return p, nil
		}
		names = append(names, p.Name)
	}
	next := spelling.Suggest(word, names, "see what is: git scmproj graph")
	return Package{}, refusal.New(fmt.Sprintf("%s is not required by %s or its dependencies", vet.Quote(word), r.Root), next)
}

// Why returns, for each requirement on a package, a shortest chain from the root that ends in it.
func (r *Resolution) Why(name string) [][]Link {
	outgoing := r.Outgoing()
	via, queue := map[string]Link{}, []string{""}
	for i := 0; i < len(queue); i++ {
		for _, link := range outgoing[queue[i]] {
			if _, isReached := via[link.To]; !isReached {
				via[link.To], queue = link, append(queue, link.To)
			}
		}
	}
	var chains [][]Link
	for _, link := range r.Links {
		if link.To != name {
			continue
		}
		chain := []Link{link}
		for link.From != "" {
			link = via[link.From]
			chain = append(chain, link)
		}
		slices.Reverse(chain)
		chains = append(chains, chain)
	}
	return chains
}

// Outgoing returns the requirements of each package, and those of the root under "".
func (r *Resolution) Outgoing() map[string][]Link {
	return lookup.All(r.Links, func(link Link) string { return link.From })
}

// Labels returns "NAME VERSION" for each package, and the root's name under "".
func (r *Resolution) Labels() map[string]string {
	labels := map[string]string{"": r.Root}
	for _, p := range r.Packages {
		labels[p.Name] = p.Name + " " + workspace.SayVersion(p.Version, p.Patches)
	}
	return labels
}

// Asks words the constraint, and what became of it if it is not met.
func (l Link) Asks() string {
	text := cmp.Or(l.Constraint, "*")
	switch {
	case l.Overridden:
		return text + ", overridden by the root"
	case l.Guessed:
		return text + ", passed by a guess"
	default:
		return text
	}
}
