package gitdir

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// RepoDir is where Android's repo keeps the repositories of a workspace.
const RepoDir = ".repo"

// deepest ends the walk through a link that leads back up.
const deepest = 64

// Contents are the entries, by name with slashes, that one git directory must have to stand for a tree's
// own and common ones, and for all that they reach through links and alternates.
type Contents map[string]Entry

// An Entry has a Source, a Link or Data.
type Entry struct {
	// Source is the file or directory that holds it now, with no link on the way.
	Source string
	IsDir  bool
	// IsObject is set for a file that is never rewritten, and whose name fixes its content.
	IsObject bool
	Link     string
	Data     string
}

// Names lists the entries, each directory before those in it.
func (c Contents) Names() []string { return slices.Sorted(maps.Keys(c)) }

// Contents lists what the tree's repository consists of. Of its linked worktrees it takes those named.
func (d Dirs) Contents(tree string, worktrees []string) (Contents, error) {
	tree, err := filepath.EvalSymlinks(tree)
	if err != nil {
		return nil, err
	}
	l := &lister{tree: tree, contents: Contents{}}
	l.skips = func(name string) bool {
		if dir, worktree := path.Split(name); dir == "worktrees/" {
			return !slices.Contains(worktrees, worktree)
		}
		return d.Own != d.Common && !isShared(name)
	}
	if err := l.addAllIn("", d.Common, false); err != nil || d.Own == d.Common {
		return l.contents, err
	}
	l.skips = func(name string) bool { return name == "commondir" || name == "gitdir" || name == "locked" }
	return l.contents, l.addAllIn("", d.Own, false)
}

// isShared reports whether a linked worktree takes that entry from the common directory.
func isShared(name string) bool {
	switch strings.TrimPrefix(name, "logs/") {
	case "HEAD", "refs/bisect", "refs/rewritten", "refs/worktree", "info/sparse-checkout":
		return false
	case "branches", "common", "config", "description", "hooks", "info", "lfs", "logs", "lost-found", "objects",
		"packed-refs", "refs", "remotes", "rr-cache", "shallow", "svn", "worktrees":
		return true
	}
	return strings.Contains(name, "/") || strings.HasPrefix(name, "scmproj-")
}

type lister struct {
	tree     string
	contents Contents
	skips    func(name string) bool
}

func (l *lister) addAllIn(name, dir string, areObjects bool) error {
	if strings.Count(name, "/") > deepest {
		return fmt.Errorf("%s is reached through links that form a loop", dir)
	}
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return err
	}
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if inner := path.Join(name, entry.Name()); err == nil && !l.skips(inner) {
			err = l.add(inner, filepath.Join(dir, entry.Name()), entry.Type(), areObjects)
		}
	}
	return err
}

func (l *lister) add(name, source string, kind fs.FileMode, isObject bool) (err error) {
	isStore := path.Base(name) == "objects" && !isObject && keepsObjects(filepath.Dir(source))
	if kind&fs.ModeSymlink != 0 {
		if link := l.lastingLink(name, source); link != "" {
			l.contents[name] = Entry{Link: link}
			return nil
		}
		info, err := os.Stat(source)
		// repo links to files that may never be made, such as shallow.
		if files.IsAbsent(err) {
			return nil
		}
		if err != nil {
			return err
		}
		if source, err = filepath.EvalSymlinks(source); err != nil {
			return err
		}
		kind = info.Mode().Type()
	}
	if kind.IsRegular() {
		l.contents[name] = Entry{Source: source, IsObject: isObject}
	}
	if !kind.IsDir() {
		return nil
	}
	l.contents[name] = Entry{Source: source, IsDir: true}
	if err := l.addAllIn(name, source, isObject || isStore); err != nil || !isStore {
		return err
	}
	return l.addAlternates(name, source)
}

func keepsObjects(dir string) bool {
	return filepath.Base(dir) == "lfs" || hasHead(dir) && files.Exists(filepath.Join(dir, "refs"))
}

// lastingLink returns the target for a link that stays one: a symbolic ref, or a hook that the user keeps elsewhere.
func (l *lister) lastingLink(name, link string) string {
	if target, _ := os.Readlink(link); path.Base(name) == "HEAD" && strings.HasPrefix(target, "refs/") {
		return target
	}
	target, err := filepath.EvalSymlinks(link)
	if first, _, _ := strings.Cut(name, "/"); err != nil || first != "hooks" {
		return ""
	}
	fromTree, err := filepath.Rel(l.tree, target)
	switch {
	case err != nil:
		return target
	case PassesThrough(fromTree, RepoDir), PassesThrough(fromTree, ".git"):
		return ""
	case filepath.IsLocal(fromTree):
		return filepath.Join(strings.Repeat("../", strings.Count(name, "/")+1), fromTree)
	}
	return target
}

// PassesThrough reports whether one of a path's parts has that name.
func PassesThrough(way, name string) bool {
	return slices.Contains(strings.Split(filepath.ToSlash(way), "/"), name)
}

// addAlternates adds to the object store at name what it borrows from others.
func (l *lister) addAlternates(name, store string) error {
	found, missing := Alternates(store)
	if delete(l.contents, name+"/info/alternates"); len(missing) > 0 {
		// They may be on a disk that is not mounted now.
		l.contents[name+"/info/alternates"] = Entry{Data: strings.Join(missing, "\n") + "\n"}
	}
	for _, alternate := range found {
		// A commit graph may rest on that of an alternate. git makes it anew.
		maps.DeleteFunc(l.contents, func(other string, _ Entry) bool { return strings.HasPrefix(other, name+"/info/commit-graph") })
		other := &lister{tree: l.tree, contents: Contents{}, skips: isOfOneStore}
		if err := other.addAllIn("", alternate, true); err != nil {
			return err
		}
		for object, entry := range other.contents {
			if _, isThere := l.contents[name+"/"+object]; !isThere {
				l.contents[name+"/"+object] = entry
			}
		}
	}
	return nil
}

// isOfOneStore reports whether an entry of an object store describes that whole store, and so fits no other.
func isOfOneStore(name string) bool {
	return name == "info" || strings.HasPrefix(name, "pack/multi-pack-index") || strings.HasSuffix(name, ".bitmap")
}
