package mason

import (
	"cmp"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// LockPath is the file in which Mason records what was chosen.
const LockPath = "Mason.lock"

const (
	rootTable = "root"
	// gitVersion is the version that Mason gives a git dependency.
	gitVersion = "-1"
)

// A Lock is a Mason.lock, whether mason wrote it or we did.
type Lock struct {
	Bricks []Locked

	document *document
	lines    *manifest.Lines
}

// A Locked is one brick in Mason.lock. A git dependency has a Revision and no Version.
type Locked struct {
	Name, Version, Source string
	// Branch is empty for the default one. Revision is a commit, or whatever Mason.toml gave as rev.
	Branch, Revision string
	At               meta.Position
}

// IsReserved reports whether mason takes the table of that name for something other than a brick.
func IsReserved(name string) bool { return name == rootTable || name == "system" || name == "external" }

// ParseLock reads a Mason.lock. One that is missing is read as empty.
func ParseLock(file string, data []byte) (lock *Lock, err error) {
	lock = &Lock{}
	if lock.document, lock.lines, err = open(file, data); err == nil {
		lock.Bricks, err = lock.document.lockedBricks()
	}
	if problem, ok := errors.AsType[*meta.Problem](err); ok {
		problem.Fix = "fix the line, or delete the file: it is written anew, from the pins if there are any"
	}
	return lock, err
}

func (d *document) lockedBricks() (bricks []Locked, err error) {
	seen := map[string]bool{}
	for _, e := range d.entries {
		table := e.path[0]
		isOfBrick := len(e.path) == 2 && slices.Contains([]string{"version", sourceKey, "rev"}, e.path[1])
		if !isOfBrick || IsReserved(table) || seen[table] {
			continue
		}
		seen[table] = true
		b, err := d.lockedBrick(table)
		if err != nil {
			return nil, err
		}
		bricks = append(bricks, b)
	}
	return bricks, nil
}

func (d *document) lockedBrick(table string) (b Locked, err error) {
	b = Locked{Name: table, At: d.at(d.under(table)[0])}
	for _, field := range []struct {
		key   string
		value *string
		check func(string) error
	}{
		{"version", &b.Version, checkLockedVersion},
		{sourceKey, &b.Source, vet.URL},
		{"branch", &b.Branch, func(text string) error { return vet.Argument("branch", text) }},
		{"rev", &b.Revision, func(text string) error { return vet.Argument("revision", text) }},
	} {
		if *field.value, err = d.text(table, field.key); err != nil {
			return b, err
		}
		if err := field.check(*field.value); err != nil {
			e, _ := d.get(table, field.key)
			return b, d.at(e).Errorf("%v", err)
		}
	}
	// To mason, a rev is what makes a git dependency.
	if b.Revision != "" || b.Version == gitVersion {
		b.Version = ""
	}
	if cmp.Or(b.Version, b.Revision) == "" {
		return b, b.At.Errorf("%s has neither a version nor a rev", vet.Quote(table))
	}
	return b, nil
}

func checkLockedVersion(text string) error {
	if text == "" || text == gitVersion {
		return nil
	}
	_, err := version.Parse(text)
	return err
}

// Find returns the brick of that name.
func (l *Lock) Find(name string) (Locked, bool) {
	at := slices.IndexFunc(l.Bricks, func(b Locked) bool { return manifest.Key(b.Name) == manifest.Key(name) })
	if at < 0 {
		return Locked{}, false
	}
	return l.Bricks[at], true
}
