package meta

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// The keys of a component, in v2 spelling.
const (
	keyURL         = "url"
	keyPath        = "path"
	keyBranch      = "branch"
	keyRevision    = "revision"
	keyVCS         = "vcs"
	keySubsets     = "subsets"
	keyOptional    = "optional"
	keyDepth       = "depth"
	keyFilter      = "filter"
	keySparse      = "sparse"
	keySubmodules  = "submodules"
	keyLink        = "link"
	keyCopy        = "copy"
	keyDescription = "description"
	keyFormat      = "format"
	keyVersion     = "version"
	keyResolved    = "resolved"
	keyRequiredBy  = "required-by"
	keySkip        = "skip"
)

var componentKeys = []string{
	keyURL, keyPath, keyBranch, keyRevision, keyVCS, keySubsets, keyOptional, keyDepth, keyFilter, keySparse,
	keySubmodules, keyLink, keyCopy, keyDescription, keyFormat, keyVersion, keyResolved, keyRequiredBy, keySkip,
}

// ResolvedBranchKey is the variable in which the solver notes the branch that it took a version from.
const ResolvedBranchKey = "resolved-branch"

// ResolvedBranch returns the branch that Resolved is on. It is "" for the default one, and for what can be no branch.
func (c *Component) ResolvedBranch() string {
	if branch := c.Variables[ResolvedBranchKey]; c.Resolved != "" && vet.Argument(ResolvedBranchKey, branch) == nil {
		return branch
	}
	return ""
}

// The variables that give a component further remotes. They stay variables, which "run" can use.
const (
	PushURLKey     = "push-url"
	UpstreamURLKey = "upstream-url"
	// NoPushes, as the value of PushURLKey, forbids pushes.
	NoPushes = "none"
)

// PushURL returns where pushes go in place of URL: "", NoPushes or a URL that may be relative.
func (c *Component) PushURL() string { return variable(c.Variables, PushURLKey) }

// UpstreamURL returns the repository that URL is a fork of, or "". It may be relative.
func (c *Component) UpstreamURL() string { return variable(c.Variables, UpstreamURLKey) }

// variable looks a key up in any letter case.
func variable(variables map[string]string, key string) string {
	for name, value := range variables {
		if strings.EqualFold(name, key) {
			return value
		}
	}
	return ""
}

// maxListItems bounds a list, whose items take many times the size of their text in memory.
const maxListItems = 100_000

// canonicalKey returns the v2 spelling of a key in either spelling and any letter case.
func canonicalKey(key string) string {
	switch key = strings.ToLower(key); key {
	case "relpath":
		return keyPath
	case "branch_url":
		return keyURL
	case "branches":
		return keyBranch
	}
	return key
}

func repeats(key string) bool { return key == keyLink || key == keyCopy }

// errUserVariable is what set returns for a key that means nothing to this tool.
var errUserVariable = errors.New("a user variable")

// set gives the component one setting, whose key is in lower case. An empty value restores the default.
func (c *Component) set(s Setting) (err error) {
	switch s.Key {
	case keyURL:
		c.URL, c.URLAt, err = s.Value, s.At, vet.URL(s.Value)
	case keyPath:
		if c.Path, c.PathAt = "", s.At; s.Value != "" {
			c.Path, err = readPlace(s, s.Value)
		}
	case keyBranch:
		c.Branch, err = s.Value, vet.Argument(s.Key, s.Value)
	case keyRevision:
		c.Revision = withoutMinus(s.Value)
		err = vet.Argument(s.Key, c.Revision)
	case keyFilter:
		c.Filter, err = s.Value, vet.Argument(s.Key, s.Value)
	case keyFormat:
		c.Format, err = s.Value, vet.Argument(s.Key, s.Value)
	case keyVersion:
		c.Version, err = s.Value, vet.Argument(s.Key, s.Value)
	case keyResolved:
		c.Resolved, err = s.Value, vet.Argument(s.Key, s.Value)
	case keyDescription:
		c.Description = s.Value
	case keyVCS:
		c.VCS, err = readChoice(s, Git, Bazaar)
	case keyOptional:
		c.Optional, err = readBool(s)
	case keySkip:
		c.Skip, err = readBool(s)
	case keyDepth:
		c.Depth, err = readDepth(s)
	case keySubsets:
		c.Subsets, err = readList(s, "subset")
	case keyRequiredBy:
		c.RequiredBy, err = readList(s, "name")
	case keySparse:
		c.Sparse, err = readPaths(s)
	case keySubmodules:
		c.Submodules, err = readSubmodules(s)
	case keyLink:
		c.Links, err = appendMapping(c.Links, s)
	case keyCopy:
		c.Copies, err = appendMapping(c.Copies, s)
	default:
		return errUserVariable
	}
	return problemAt(s.At, err)
}

// settings lists what project.cfg must say to give this component.
func (c *Component) settings() []Setting {
	var settings []Setting
	add := func(key, value string, at ...Position) {
		if value != "" {
			settings = append(settings, Setting{key, value, cmp.Or(append(at, c.At)...)})
		}
	}
	add(keyVersion, c.Version)
	add(keyPath, c.Path, c.PathAt)
	add(keyURL, c.URL, c.URLAt)
	add(keyVCS, string(c.VCS))
	add(keyFormat, c.Format)
	add(keyBranch, c.Branch)
	add(keyRevision, c.Revision)
	add(keySubsets, inifile.JoinList(c.Subsets))
	if c.Optional {
		add(keyOptional, "true")
	}
	if c.Depth != 0 {
		add(keyDepth, strconv.Itoa(c.Depth))
	}
	add(keyFilter, c.Filter)
	add(keySparse, inifile.JoinList(c.Sparse))
	add(keySubmodules, c.Submodules.text())
	for _, link := range c.Links {
		add(keyLink, link.Source+" -> "+link.Dest, link.At)
	}
	for _, copied := range c.Copies {
		add(keyCopy, copied.Source+" -> "+copied.Dest, copied.At)
	}
	add(keyDescription, c.Description)
	add(keyResolved, c.Resolved)
	add(keyRequiredBy, inifile.JoinList(c.RequiredBy))
	return settings
}

func (s Submodules) text() string {
	if s.None {
		return "false"
	}
	text := inifile.JoinList(s.Only)
	if _, readsAsBool := inifile.Bool(text); readsAsBool {
		return "./" + text
	}
	return text
}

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
