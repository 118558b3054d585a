//go:build linux || darwin

package gitscan

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitignore"
)

// A conversion is the most that git may do to a file before it hashes it.
type conversion uint8

const (
	nothing conversion = iota
	lineEnds
	anything
)

// unreadable stands for a file of rules that we cannot read as git would. It leaves every path to git:
// as an ignore rule its open bracket is declined, and as attributes it names a filter.
const unreadable = "[ filter"

// outerFiles are the rules and attributes that lie outside the tree.
type outerFiles struct {
	// rules has info/exclude first, as that overrides core.excludesFile.
	rules      []*gitignore.Rules
	conversion conversion
}

func (s *scan) readOuterFiles() outerFiles {
	attributes := readFile(filepath.Join(s.CommonDir, "info", "attributes")) + s.readUserFile("core.attributesFile", "attributes") + readFile("/etc/gitattributes")
	outer := outerFiles{conversion: conversionOf(attributes), rules: []*gitignore.Rules{
		gitignore.Parse(readFile(filepath.Join(s.CommonDir, "info", "exclude")), s.ignoresCase),
		gitignore.Parse(s.readUserFile("core.excludesFile", "ignore"), s.ignoresCase),
	}}
	if autocrlf := s.Config.Get("core.autocrlf"); autocrlf != "" && autocrlf != "false" {
		outer.conversion = max(outer.conversion, lineEnds)
	}
	if s.Config.Get("attr.tree")+os.Getenv("GIT_ATTR_SOURCE") != "" {
		outer.conversion = anything
	}
	return outer
}

func (s *scan) readUserFile(key, usualName string) string {
	if name, err := s.Config.UserFileAt(key, usualName); err == nil && (filepath.IsAbs(name) || name == "") {
		return readFile(name)
	}
	return unreadable
}

func readFile(name string) string {
	data, err := files.Read(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return unreadable
	}
	return string(data)
}

func (d *directory) readRules(name string) string {
	if !slices.ContainsFunc(d.names, func(other string) bool { return strings.EqualFold(name, other) }) {
		return ""
	}
	var stat unix.Stat_t
	if unix.Fstatat(d.fd, name, &stat, unix.AT_SYMLINK_NOFOLLOW) == nil && stat.Mode&unix.S_IFMT == unix.S_IFREG {
		if content, ok := d.read(name, &stat); ok {
			return string(content)
		}
	}
	return unreadable
}

func conversionOf(attributes string) conversion {
	mentions := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(attributes, word) })
	}
	switch {
	case mentions("filter", "ident", "working-tree-encoding"):
		return anything
	case mentions("text", "eol", "crlf"):
		return lineEnds
	default:
		return nothing
	}
}

func (s *scan) conversionIn(dir *directory) conversion {
	if dir == nil {
		return s.outer().conversion
	}
	dir.conversionOnce.Do(func() {
		dir.conversion = max(conversionOf(dir.readRules(".gitattributes")), s.conversionIn(dir.parent))
	})
	return dir.conversion
}

// judge says whether git ignores a path in dir. Nothing inside an ignored directory can be kept.
func (s *scan) judge(dir *directory, path string, isDir bool) gitignore.Verdict {
	dir.exclusionOnce.Do(func() {
		if dir.parent != nil {
			dir.exclusion = s.judge(dir.parent, strings.TrimSuffix(dir.prefix, "/"), true)
		}
	})
	if dir.exclusion == gitignore.Ignored || dir.exclusion == gitignore.Unsure {
		return dir.exclusion
	}
	for at := dir; at != nil; at = at.parent {
		at.rulesOnce.Do(func() { at.rules = gitignore.Parse(at.readRules(".gitignore"), s.ignoresCase) })
		if verdict := at.rules.Judge(path[len(at.prefix):], isDir); verdict != gitignore.Silent {
			return verdict
		}
	}
	for _, rules := range s.outer().rules {
		if verdict := rules.Judge(path, isDir); verdict != gitignore.Silent {
			return verdict
		}
	}
	return gitignore.Silent
}
