package resolver

import (
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/manifest"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/spelling"
	"github.com/scmproj/git-scmproj/internal/vet"
)

// Find returns the package that has that name or path.
func (r *Resolution) Find(word string) (Package, error) {
	var names []string
	for _, p := range r.Packages {
		if manifest.Key(p.Name) == manifest.Key(word) || p.Path == word {
			return p, nil
		}
		names = append(names, p.Name)
	}
	next := "see what is: git scmproj graph"
	if meant := spelling.Nearest(word, names); meant != "" {
		next = "did you mean " + refusal.Word(meant) + "?"
	}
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
	outgoing := map[string][]Link{}
	for _, link := range r.Links {
		outgoing[link.From] = append(outgoing[link.From], link)
	}
	return outgoing
}

// Labels returns "NAME VERSION" for each package, and the root's name under "".
func (r *Resolution) Labels() map[string]string {
	labels := map[string]string{"": r.Root}
	for _, p := range r.Packages {
		labels[p.Name] = p.Name + " " + p.Version
	}
	return labels
}

// Asks words the constraint, and what became of it if it is not met.
func (l Link) Asks() string {
	text := l.Constraint
	if text == "" {
		text = "*"
	}
	switch {
	case l.Overridden:
		return text + ", overridden by the root"
	case l.Guessed:
		return text + ", passed by a guess"
	default:
		return text
	}
}
