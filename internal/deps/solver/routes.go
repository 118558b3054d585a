package solver

import (
	"fmt"
	"slices"
	"strings"
)

// routes knows a shortest way from the root to each fact of a proof.
type routes struct {
	root string
	// via holds, for a fact about some versions, a requirement that accepts one of them.
	via map[*fact]*fact
}

func newRoutes(root string, proof []*fact) routes {
	r := routes{root: root, via: map[*fact]*fact{}}
	unreached := map[*node][]*fact{}
	for _, f := range proof {
		unreached[f.from] = append(unreached[f.from], f)
	}
	reached := unreached[nil]
	// A guess may lead to a version that is not accepted, so a second pass takes any way in.
	for _, mustAccept := range []bool{true, false} {
		for i := 0; i < len(reached); i++ {
			way := reached[i]
			if way.to == nil {
				continue
			}
			unreached[way.to] = slices.DeleteFunc(unreached[way.to], func(f *fact) bool {
				if mustAccept && !f.versions.meets(way.requirement.Accepts) {
					return false
				}
				r.via[f] = way
				reached = append(reached, f)
				return true
			})
		}
	}
	return r
}

func (r routes) chain(f *fact) Chain {
	var chain Chain
	if f.to != nil {
		chain = Chain{strings.TrimSpace(f.to.name + " " + f.requirement.Text)}
	}
	for ; f != nil && f.from != nil; f = r.via[f] {
		chain = append(chain, f.from.name+" "+labels(f.from, f.versions))
	}
	chain = append(chain, r.root)
	slices.Reverse(chain)
	return chain
}

func labels(n *node, versions Set) string {
	var all []string
	for version := range versions.all() {
		all = append(all, n.Versions[version])
	}
	if len(all) > maxVersions {
		return fmt.Sprintf("%s and %d other versions", all[0], len(all)-1)
	}
	return strings.Join(all, ", ")
}
