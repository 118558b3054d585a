package mason

import (
	"cmp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
)

// LockPath is the file in which Mason records what was chosen.
const LockPath = "Mason.lock"

const (
	rootTable = "root"
	// gitVersion is the version that Mason gives a git dependency.
	gitVersion = "-1"
)

// A Locked is one brick in Mason.lock. A git dependency has a Revision and no Version.
type Locked struct {
	Name, Version, Source, Compiler, Revision string
	// Needs names the bricks that it depends on.
	Needs []string
}

// Lock returns the Mason.lock for a project with that Mason.toml, which depends on the bricks named
// in needs. From the old file it keeps the tables that are not about the root or a brick; one that
// cannot be read, as after a merge conflict, is written anew.
func Lock(toml, old []byte, needs []string, bricks []Locked) ([]byte, error) {
	project, err := parseTOML(Kind{}.Path(), toml)
	if err != nil {
		return nil, err
	}
	bricks = slices.SortedFunc(slices.Values(bricks), func(a, b Locked) int { return strings.Compare(a.Name, b.Name) })
	lines := []string{"[" + rootTable + "]"}
	for _, e := range project.under(brickTable) {
		if len(e.path) == 2 && !e.isHeader && e.path[1] != dependenciesTable {
			_, value, _ := strings.Cut(strings.ReplaceAll(e.raw, "\r\n", "\n"), "=")
			lines = append(lines, key(e.path[1])+" = "+strings.TrimSpace(value))
		}
	}
	lines = append(lines, dependencyLine(needs, bricks)...)
	for _, b := range bricks {
		lines = append(lines, "", "["+key(b.Name)+"]")
		for _, pair := range [][2]string{{"name", b.Name}, {"version", b.version()}, {"source", b.Source}, {"chplVersion", b.Compiler}, {"rev", b.Revision}} {
			if pair[1] != "" {
				lines = append(lines, pair[0]+" = "+quote(pair[1]))
			}
		}
		lines = append(lines, dependencyLine(b.Needs, bricks)...)
	}
	return []byte(strings.Join(append(lines, foreignTables(old, bricks)...), "\n") + "\n"), nil
}

func (b Locked) version() string { return cmp.Or(b.Version, gitVersion) }

func dependencyLine(needs []string, bricks []Locked) []string {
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

func foreignTables(old []byte, bricks []Locked) (kept []string) {
	d, lines, err := open(LockPath, old)
	if err != nil {
		return nil
	}
	headers := slices.DeleteFunc(slices.Clone(d.entries), func(e entry) bool { return !e.isHeader })
	for i, header := range headers {
		if len(header.path) == 1 && d.isOurs(header.path[0], bricks) {
			continue
		}
		last := lines.Count()
		if i+1 < len(headers) {
			last = headers[i+1].first - 1
		}
		for lines.IsBlank(last) {
			last--
		}
		kept = append(kept, "")
		for number := header.first; number <= last; number++ {
			kept = append(kept, lines.Text(number))
		}
	}
	return kept
}

// isOurs reports whether a table of Mason.lock is the root's, or a brick's of now or before.
func (d *document) isOurs(table string, bricks []Locked) bool {
	name, _ := d.text(table, "name")
	_, hasSource := d.get(table, "source")
	return table == rootTable || hasSource && manifest.Key(name) == manifest.Key(table) ||
		slices.ContainsFunc(bricks, func(b Locked) bool { return b.Name == table })
}
