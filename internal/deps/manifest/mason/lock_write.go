package mason

import (
	"cmp"
	"slices"
	"strings"
)

// A Choice is a brick as it was chosen.
type Choice struct {
	Locked
	// AskedRevision is the rev in Mason.toml, which mason copies into the lock as it stands.
	AskedRevision string
	// IsRelative is set when Source comes from a relative URL, and so differs from clone to clone.
	IsRelative bool
	// Manifest is nil if the brick has none, or that is out of reach.
	Manifest *Brick
	// Needs names the bricks that it depends on.
	Needs []string
}

// Renewed returns the lock of a project that depends on the bricks named in needs, or nil if this one
// says so already. It keeps what only mason can know, such as the answers of pkg-config.
func (l *Lock) Renewed(root *Brick, needs []string, bricks []Choice) []byte {
	if l.agrees(root, needs, bricks) {
		return nil
	}
	bricks = slices.SortedFunc(slices.Values(bricks), func(a, b Choice) int { return strings.Compare(a.Name, b.Name) })
	lines := slices.Concat(l.preamble(bricks), l.rootLines(root), dependencyLine(needs, bricks))
	for _, b := range bricks {
		lines = slices.Concat(lines, []string{""}, l.brickLines(b), dependencyLine(b.Needs, bricks))
	}
	return []byte(strings.Join(append(lines, l.keptTables(bricks)...), "\n") + "\n")
}

func (l *Lock) rootLines(root *Brick) []string {
	lines := []string{"[" + rootTable + "]"}
	for _, e := range root.document.keysOf(brickTable) {
		if e.path[1] != dependenciesTable {
			lines = append(lines, e.line())
		}
	}
	if _, isStated := root.document.get(brickTable, compilerKey); !isStated {
		if e, ok := l.document.get(rootTable, compilerKey); ok && !e.isHeader {
			lines = append(lines, e.line())
		}
	}
	return lines
}

func (l *Lock) brickLines(b Choice) []string {
	lines := []string{"[" + key(b.Name) + "]"}
	settled := []string{dependenciesTable}
	for _, pair := range [][2]string{{"name", b.Name}, {"version", b.version()}, {sourceKey, b.Source}, {"branch", b.Branch}, {"rev", b.Revision}} {
		if settled = append(settled, pair[0]); pair[1] != "" {
			lines = append(lines, pair[0]+" = "+quote(pair[1]))
		}
	}
	var described []entry
	if b.Manifest != nil {
		described = slices.DeleteFunc(b.Manifest.document.keysOf(brickTable), func(e entry) bool {
			return e.path[1] != compilerKey && e.path[1] != compileOptionsKey
		})
	}
	if l.stays(b) {
		described = append(described, l.document.keysOf(b.Name)...)
	}
	for _, e := range described {
		if !slices.Contains(settled, e.path[1]) {
			lines, settled = append(lines, e.line()), append(settled, e.path[1])
		}
	}
	return lines
}

// stays reports whether the lock has that very code, so that what else it says of the brick still holds.
func (l *Lock) stays(b Choice) bool {
	old, _ := l.Find(b.Name)
	return old.Name == b.Name && b.IsCodeOf(old)
}

func (b Locked) version() string { return cmp.Or(b.Version, gitVersion) }

// line writes a key of a top-level table anew.
func (e entry) line() string { return key(e.path[1]) + " = " + e.value() }

func dependencyLine(needs []string, bricks []Choice) []string {
	var items []string
	for _, b := range bricks {
		if slices.Contains(needs, b.Name) {
			items = append(items, quote(b.Name+" "+b.version()+" "+b.Source))
		}
	}
	if len(items) == 0 {
		return nil
	}
	return []string{dependenciesTable + " = [" + strings.Join(items, ", ") + "]"}
}

// isOurs reports whether a top-level table is the root's, or a brick's of now or before.
func (l *Lock) isOurs(table string, bricks []Choice) bool {
	_, wasBrick := l.Find(table)
	return table == rootTable || wasBrick || slices.ContainsFunc(bricks, func(b Choice) bool { return b.Name == table })
}

// preamble returns the comments and the foreign keys above the first table.
func (l *Lock) preamble(bricks []Choice) (kept []string) {
	next := 1
	keepUpTo := func(last int) {
		for ; next <= last; next++ {
			if len(kept) > 0 || !l.lines.IsBlank(next) {
				kept = append(kept, l.lines.Text(next))
			}
		}
	}
	for _, e := range l.document.entries {
		if e.isHeader {
			keepUpTo(e.first - 1)
			return kept
		}
		if l.isOurs(e.path[0], bricks) {
			keepUpTo(e.first - 1)
			next = max(next, e.last+1)
		}
	}
	keepUpTo(l.lines.Count())
	return kept
}

// keptTables returns the foreign tables, and those below a brick that stays, as [Parquet.system.arrow] is.
func (l *Lock) keptTables(bricks []Choice) (kept []string) {
	headers := slices.DeleteFunc(slices.Clone(l.document.entries), func(e entry) bool { return !e.isHeader })
	// A table cannot have the name of a key that brickLines writes.
	written := []string{"name", "version", sourceKey, "branch", "rev", dependenciesTable, compilerKey, compileOptionsKey}
	for i, header := range headers {
		isOfStayer := len(header.path) > 1 && !slices.Contains(written, header.path[1]) &&
			slices.ContainsFunc(bricks, func(b Choice) bool { return b.Name == header.path[0] && l.stays(b) })
		if l.isOurs(header.path[0], bricks) && !isOfStayer {
			continue
		}
		last := l.lines.Count()
		if i+1 < len(headers) {
			last = headers[i+1].first - 1
		}
		for l.lines.IsBlank(last) {
			last--
		}
		kept = append(kept, "")
		for number := header.first; number <= last; number++ {
			kept = append(kept, l.lines.Text(number))
		}
	}
	return kept
}
