package meta

import (
	"cmp"
	"errors"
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

func isList(key string) bool {
	return key == keySubsets || key == keySparse || key == keySubmodules || key == keyRequiredBy
}
