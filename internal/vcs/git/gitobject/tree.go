package gitobject

import (
	"encoding/hex"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
)

// A Version is what a tree holds at a path. The zero value is nothing.
type Version struct {
	Mode filemode.FileMode
	ID   ID
}

// A Difference is a path's versions in two trees.
type Difference struct {
	From, To Version
}

// Tree returns the entries of one tree. One that is missing, as in a partial clone, is git's to get.
func (s *Store) Tree(id ID) (map[string]Version, error) {
	entries := map[string]Version{}
	if id == "" {
		return entries, nil
	}
	kind, data, err := s.Read(id)
	if err != nil || kind != plumbing.TreeObject {
		return nil, errUnsure
	}
	for rest, size := string(data), len(id)/2; rest != ""; rest = rest[size:] {
		var head string
		head, rest, _ = strings.Cut(rest, "\x00")
		octal, name, _ := strings.Cut(head, " ")
		mode, err := filemode.New(octal)
		if err != nil || mode.IsMalformed() || mode == filemode.Deprecated || len(rest) < size || !isPlainName(name) || entries[name].ID != "" {
			return nil, errUnsure
		}
		entries[name] = Version{mode, ID(hex.EncodeToString([]byte(rest[:size])))}
	}
	return entries, nil
}

func isPlainName(name string) bool {
	return name != "" && name != "." && name != ".." && !strings.Contains(name, "/")
}

// Lookup returns what tree holds at path.
func (s *Store) Lookup(tree ID, path string) (Version, error) {
	found := Version{filemode.Dir, tree}
	for name := range strings.SplitSeq(path, "/") {
		if found.Mode != filemode.Dir {
			return Version{}, nil
		}
		entries, err := s.Tree(found.ID)
		if err != nil {
			return Version{}, err
		}
		found = entries[name]
	}
	return found, nil
}

// Diff returns the files, links and submodules that differ between two trees. "" is the empty tree.
func (s *Store) Diff(from, to ID) (map[string]Difference, error) {
	c := &comparison{store: s, differences: map[string]Difference{}}
	return c.differences, c.compare("", from, to)
}

// A comparison is one Diff.
type comparison struct {
	store       *Store
	differences map[string]Difference
	// dirs counts those that were compared. A few trees can stand for countless ones.
	dirs int
}

func (c *comparison) compare(prefix string, from, to ID) error {
	const longestPath, maxPaths = 4096, 5000
	if from == to {
		return nil
	}
	before, beforeErr := c.store.Tree(from)
	after, afterErr := c.store.Tree(to)
	if c.dirs++; beforeErr != nil || afterErr != nil || len(prefix) > longestPath || max(len(c.differences), c.dirs) > maxPaths {
		return errUnsure
	}
	for name := range before {
		if _, ok := after[name]; !ok {
			after[name] = Version{}
		}
	}
	for name, version := range after {
		fromFile, fromTree := before[name].split()
		toFile, toTree := version.split()
		if fromFile != toFile {
			c.differences[prefix+name] = Difference{fromFile, toFile}
		}
		if fromTree == toTree {
			continue
		}
		if err := c.compare(prefix+name+"/", fromTree, toTree); err != nil {
			return err
		}
	}
	return nil
}

func (v Version) split() (file Version, tree ID) {
	if v.Mode == filemode.Dir {
		return Version{}, v.ID
	}
	return v, ""
}
