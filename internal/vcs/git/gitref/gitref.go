package gitref

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/snapshot"
)

// deepestLink is git's own limit on a chain of symbolic refs.
const deepestLink = 5

var errUnsure = errors.New("only git can read these refs")

// A Store is the refs that one working tree sees.
type Store struct {
	GitDir, CommonDir string
}

// A Ref is a name with the object that it points at.
type Ref struct {
	// Name is the full name, after following symbolic refs.
	Name string
	// ID is empty if there is no such ref.
	ID snapshot.Revision
}

// Read looks up HEAD or a full name.
func (s Store) Read(name string) (Ref, error) {
	for range deepestLink {
		if !ValidName(name) {
			break
		}
		value, err := s.value(name)
		if err != nil {
			return Ref{}, err
		}
		target, isSymbolic := strings.CutPrefix(value, "ref: ")
		if isSymbolic {
			name = target
			continue
		}
		if id := snapshot.Revision(value); id == "" || id.IsGit() {
			return Ref{name, id}, nil
		}
		break
	}
	return Ref{}, errUnsure
}

// List returns the refs below prefix, which ends in a slash, by the rest of their names. Symbolic
// refs are left out.
func (s Store) List(prefix string) (map[string]snapshot.Revision, error) {
	// Loose refs are read first: git packs a ref before it deletes the loose one.
	loose := map[string]string{}
	if err := readLoose(filepath.Join(s.CommonDir, prefix), "", loose); err != nil {
		return nil, err
	}
	packed, err := s.packed()
	if err != nil {
		return nil, err
	}
	refs := map[string]snapshot.Revision{}
	for line := range strings.Lines(packed) {
		id, name, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			if refs[rest] = snapshot.Revision(id); !refs[rest].IsGit() {
				return nil, errUnsure
			}
		}
	}
	for name, value := range loose {
		refs[name] = snapshot.Revision(value)
		if strings.HasPrefix(value, "ref: ") {
			delete(refs, name)
		} else if !refs[name].IsGit() {
			return nil, errUnsure
		}
	}
	return refs, nil
}

// IsReftable reports whether the refs are kept in a form that this package does not read.
func (s Store) IsReftable() bool {
	return files.Exists(filepath.Join(s.CommonDir, "reftable"))
}

func (s Store) value(name string) (string, error) {
	dir := s.CommonDir
	if !strings.HasPrefix(name, "refs/") {
		dir = s.GitDir
	}
	if value, err := readValue(filepath.Join(dir, name)); !files.IsAbsent(err) && !errors.Is(err, syscall.EISDIR) {
		return value, err
	}
	packed, err := s.packed()
	before, _, found := strings.Cut(packed, " "+name+"\n")
	if !found {
		return "", err
	}
	if id := before[strings.LastIndexByte(before, '\n')+1:]; snapshot.Revision(id).IsGit() {
		return id, nil
	}
	return "", errUnsure
}

func (s Store) packed() (string, error) {
	data, err := files.Read(filepath.Join(s.CommonDir, "packed-refs"))
	if files.IsAbsent(err) && !s.IsReftable() {
		return "", nil
	}
	// In a file that was cut short, a ref would seem to have been deleted.
	if len(data) > 0 && data[len(data)-1] != '\n' {
		return "", errUnsure
	}
	return string(data), err
}

func readLoose(dir, prefix string, values map[string]string) error {
	entries, err := os.ReadDir(dir)
	if files.IsAbsent(err) {
		return nil
	}
	for _, entry := range entries {
		name, file := prefix+entry.Name(), filepath.Join(dir, entry.Name())
		switch {
		case err != nil || !ValidName(name):
		case entry.IsDir():
			err = readLoose(file, name+"/", values)
		case entry.Type().IsRegular():
			values[name], err = readValue(file)
		default:
			err = errUnsure
		}
	}
	return err
}

func readValue(file string) (string, error) {
	data, err := files.ReadUnlinked(file)
	value := strings.TrimSpace(string(data))
	if err == nil && value == "" {
		return "", errUnsure
	}
	return value, err
}

// ValidName reports whether git allows name for a ref, or for the end of one.
func ValidName(name string) bool {
	isForbidden := func(r rune) bool { return r <= ' ' || r == 0x7f || strings.ContainsRune(`~^:?*[\`, r) }
	if name == "@" || strings.HasSuffix(name, ".") || strings.Contains(name, "..") ||
		strings.Contains(name, "@{") || strings.ContainsFunc(name, isForbidden) {
		return false
	}
	for segment := range strings.SplitSeq(name, "/") {
		if segment == "" || segment[0] == '.' || strings.HasSuffix(segment, ".lock") {
			return false
		}
	}
	return true
}
