package patch

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// held returns the patches that the user follows here, the one whose branch they are on first.
func (c *component) held(at vcs.Position) []*library.Patch {
	var held []*library.Patch
	for _, p := range c.lib.Patches {
		_, isNamed := c.ledger.Held[p.Name]
		// Being on a patch's branch is enough to follow it, unless the project itself has put the user there.
		isImplied := !isNamed && p.Label == p.Name && at.Branch != c.Source.Branch
		switch {
		case at.Branch == p.Branch() && (p.Held != nil || isImplied):
			held = slices.Insert(held, 0, p)
		case p.Held != nil:
			held = append(held, p)
		}
	}
	return held
}

// letGo stops following a patch.
func (c *component) letGo(p *library.Patch) error {
	p.Held = nil
	return c.remember(func(l *ledger.Ledger) { delete(l.Held, p.Name) })
}
