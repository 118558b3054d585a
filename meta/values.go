package meta

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// JoinList makes the value of a key that holds a list, such as subsets. SplitList is its reverse.
func JoinList(items []string) string { return inifile.JoinList(items) }

// SplitList splits a value at spaces and commas. An item in quotes may hold either.
func SplitList(value string) []string { return inifile.SplitList(value) }

func readChoice[T ~string](s Setting, choices ...T) (T, error) {
	names := make([]string, len(choices))
	for i, choice := range choices {
		if names[i] = string(choice); strings.EqualFold(s.Value, names[i]) {
			return choice, nil
		}
	}
	if s.Value == "" {
		return "", nil
	}
	fix := didYouMean(s.Value, names, "write one of: "+strings.Join(names, ", "))
	return "", problemf(s.At, fix, "%s cannot be %s", s.Key, vet.Quote(s.Value))
}

func readBool(s Setting) (bool, error) {
	truth, ok := inifile.Bool(s.Value)
	if !ok && s.Value != "" {
		return false, problemf(s.At, "write true or false", "%s cannot be %s", s.Key, vet.Quote(s.Value))
	}
	return truth, nil
}

func readDepth(s Setting) (int, error) {
	depth, err := strconv.ParseUint(s.Value, 10, 31)
	if err != nil && s.Value != "" {
		return 0, problemf(s.At, "write a number of commits, or 0 for the full history", "depth cannot be %s", vet.Quote(s.Value))
	}
	return int(depth), nil
}

// maxListItems bounds a list, whose items take many times the size of their text in memory.
const maxListItems = 100_000

func readList(s Setting, what string) ([]string, error) {
	return readListWith(s, func(item string) error { return vet.Argument(what, item) })
}

func readListWith(s Setting, check func(item string) error) ([]string, error) {
	if inifile.CountList(s.Value) > maxListItems {
		return nil, problemf(s.At, "", "%s has more than the limit of %d items", vet.Quote(s.Key), maxListItems)
	}
	items := inifile.SplitList(s.Value)
	for _, item := range items {
		if err := check(item); err != nil {
			return nil, problemAt(s.At, err)
		}
	}
	return items, nil
}

func readPlace(s Setting, text string) (string, error) {
	path, err := CleanPath(text)
	if err != nil {
		return "", problemf(s.At, "write a path below the project, such as libs/NAME", "%v", err)
	}
	return path, nil
}

func readPaths(s Setting) ([]string, error) {
	paths, err := readList(s, "path")
	for i := 0; i < len(paths) && err == nil; i++ {
		if paths[i], err = vet.Path(strings.TrimPrefix(paths[i], "/")); err == nil {
			err = vet.Argument("path", paths[i])
		}
	}
	return paths, err
}

func readSubmodules(s Setting) (Submodules, error) {
	if all, ok := inifile.Bool(s.Value); ok {
		return Submodules{None: !all}, nil
	}
	only, err := readPaths(s)
	return Submodules{Only: only}, err
}

func appendMapping(mappings []Mapping, s Setting) ([]Mapping, error) {
	if s.Value == "" {
		return mappings, nil
	}
	source, dest, found := strings.Cut(s.Value, "->")
	if !found || strings.Contains(dest, "->") {
		return nil, problemf(s.At, fmt.Sprintf("write %s = SOURCE -> DEST", s.Key), "%s is not a source and a destination", vet.Quote(s.Value))
	}
	source, err := vet.Path(strings.TrimSpace(source))
	if err != nil {
		return nil, problemf(s.At, "SOURCE is a file inside the component", "%s", strings.Replace(err.Error(), "leaves the project", "leaves the component", 1))
	}
	dest, err = readPlace(s, strings.TrimSpace(dest))
	return append(mappings, Mapping{Source: source, Dest: dest, At: s.At}), err
}

// withoutMinus respells Bazaar's revision -N, which counts from the tip and could pass for an option.
func withoutMinus(revision string) string {
	if count, isNegative := strings.CutPrefix(revision, "-"); isNegative && count != "" && strings.Trim(count, "0123456789") == "" {
		return "last:" + count
	}
	return revision
}
