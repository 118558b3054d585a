package mason

import (
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// agrees reports whether the lock has the root as it is, and just these bricks. It passes over what
// differs by who wrote the lock: the layout, the compiler, and what a registry says of a brick.
func (l *Lock) agrees(root *Brick, needs []string, bricks []Choice) bool {
	return len(l.Bricks) == len(bricks) && l.hasRoot(root) && l.hasNeeds(needs) &&
		!slices.ContainsFunc(bricks, func(c Choice) bool {
			old, _ := l.Find(c.Name)
			return !c.IsCodeOf(old) || !c.hasSourceOf(old) || c.Branch != old.Branch
		})
}

func (l *Lock) hasRoot(root *Brick) bool {
	meanings := func(d *document, table string) map[string]string {
		all := map[string]string{}
		for _, e := range d.keysOf(table) {
			if name := e.path[1]; name != dependenciesTable && name != compilerKey {
				all[name] = e.meaning()
			}
		}
		return all
	}
	if len(l.document.under(rootTable)) == 0 || !maps.Equal(meanings(l.document, rootTable), meanings(root.document, brickTable)) {
		return false
	}
	locked, _ := l.document.text(rootTable, compilerKey)
	if root.Compiler.Text == "" || locked == root.Compiler.Text {
		return true
	}
	// mason narrows the range to the compiler that it ran with.
	low, high, _ := strings.Cut(locked, "..")
	used, err := version.Parse(low)
	return err == nil && low == high && root.Compiler.Constraint.Allows(used)
}

func (l *Lock) hasNeeds(needs []string) bool {
	wanted, locked := map[string]bool{}, map[string]bool{}
	for _, name := range needs {
		wanted[manifest.Key(name)] = true
	}
	line, _ := l.document.get(rootTable, dependenciesTable)
	for _, item := range line.texts {
		name, _, _ := strings.Cut(item, " ")
		locked[manifest.Key(name)] = true
	}
	return maps.Equal(wanted, locked)
}

// IsCodeOf reports whether a brick of the lock is at the chosen version or commit.
func (c Choice) IsCodeOf(old Locked) bool {
	if c.Revision == "" || old.Revision == "" {
		return c.Version == old.Version
	}
	return old.Revision == c.AskedRevision || strings.HasPrefix(c.Revision, strings.ToLower(old.Revision))
}

func (c Choice) hasSourceOf(old Locked) bool {
	switch {
	case c.IsRelative:
		return repourl.BaseName(c.Source) == repourl.BaseName(old.Source)
	case c.Revision != "":
		return c.Source == repourl.WithoutLogin(old.Source)
	default:
		return repourl.Same(c.Source, old.Source)
	}
}
