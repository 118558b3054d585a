package gitobject

import (
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"

	"github.com/scmproj/git-scmproj/snapshot"
)

// MaxSize is the size of the largest object that is read.
const MaxSize = 16 << 20

// The answers that are sure.
var (
	ErrNotFound = errors.New("no such object")
	ErrTooLarge = errors.New("the object is too large")
)

var errUnsure = errors.New("only git can read this object")

// An ID is an object's id, in hexadecimal.
type ID = snapshot.Revision

// A Store reads one object directory. It is for one goroutine, and for a short time: it does not
// see packs that come after its first use.
type Store struct {
	dir    string
	packs  []*pack
	listed bool
}

// Open returns the store at dir, such as .git/objects. Close it after use.
func Open(dir string) *Store { return &Store{dir: dir} }

// Close releases the open packs.
func (s *Store) Close() {
	for _, p := range s.packs {
		p.close()
	}
}

// Read returns an object's type and content.
func (s *Store) Read(id ID) (plumbing.ObjectType, []byte, error) {
	if !id.IsGit() {
		return 0, nil, ErrNotFound
	}
	raw, _ := hex.DecodeString(string(id))
	if err := s.list(); err != nil {
		return 0, nil, err
	}
	for _, p := range s.packs {
		if offset, err := p.find(raw); err == nil {
			return p.read(offset, len(raw))
		} else if !errors.Is(err, ErrNotFound) {
			return 0, nil, errUnsure
		}
	}
	kind, data, err := readLoose(filepath.Join(s.dir, string(id[:2]), string(id[2:])))
	if !errors.Is(err, fs.ErrNotExist) {
		return kind, data, err
	}
	if _, err := os.Lstat(filepath.Join(s.dir, "info", "alternates")); err == nil {
		return 0, nil, errUnsure
	}
	return 0, nil, ErrNotFound
}

func (s *Store) list() error {
	if s.listed {
		return nil
	}
	dir := filepath.Join(s.dir, "pack")
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return errUnsure
	}
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".idx"); ok {
			s.packs = append(s.packs, &pack{base: filepath.Join(dir, name)})
		}
	}
	s.listed = true
	return nil
}

// IsSure reports whether err is no error, or an answer that git would give too.
func IsSure(err error) bool {
	return err == nil || errors.Is(err, ErrNotFound) || errors.Is(err, ErrTooLarge)
}
