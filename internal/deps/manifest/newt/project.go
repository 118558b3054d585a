package newt

import (
	"regexp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

const (
	descriptorPrefix = "repository."
	listKey          = "project.repositories"
	coreName         = "apache-mynewt-core"
)

const (
	allowedKey    = listKey + ".allowed"
	unsearchedKey = "project.ignore_dirs"
)

// IgnoredKey lists, in project.yml, the repositories to leave out.
const IgnoredKey = listKey + ".ignored"

// Kind is the manifest.Kind of project.yml.
type Kind struct{}

// Path returns where project.yml lies.
func (Kind) Path() string { return "project.yml" }

// Place returns where newt looks for repositories.
func (Kind) Place() string { return "repos" }

// ParseAsk reads a value of vers.
func (Kind) ParseAsk(text string) (manifest.Ask, error) {
	if text == "" {
		return manifest.Ask{}, manifest.ErrNeedsVersion
	}
	return parseVers(text)
}

// Parse reads a project.yml that imports nothing.
func (k Kind) Parse(file string, data []byte) (*manifest.Manifest, error) {
	return k.ParseWith(file, data, importsNothing)
}

// ParseWith reads a project.yml, and the files that it imports.
func (Kind) ParseWith(file string, data []byte, importer manifest.Importer) (*manifest.Manifest, error) {
	if !hasKey(data, "project.name", listKey, descriptorPrefix) && !imports(data) {
		return nil, manifest.ErrForeign
	}
	root, err := readSettings(file, data, importer)
	if err != nil {
		return nil, err
	}
	var read yamlfile.Reader
	read.Fail(refuseConditions(root.Node, IgnoredKey, allowedKey, unsearchedKey))
	ignored, allowed := readPatterns(&read, root.Get(IgnoredKey)), readPatterns(&read, root.Get(allowedKey))
	if ignored.match(coreName) {
		read.Fail(&meta.Problem{At: root.Get(IgnoredKey).At, Cause: IgnoredKey + " matches " + coreName + ", which newt refuses", Fix: "narrow it"})
	}
	m := &manifest.Manifest{
		Name: read.Text(root.Get("project.name")), Warnings: root.warnings,
		Ignores: ignored.match,
		Admits:  func(name string) bool { return !ignored.match(name) && (len(allowed) == 0 || allowed.match(name)) },
	}
	for _, dir := range items(root.Get(unsearchedKey)) {
		m.UnsearchedDirs = append(m.UnsearchedDirs, read.Text(dir))
	}
	m.Requirements, err = root.descriptors(func(name string) bool { return !ignored.match(name) })
	read.Fail(err)
	for _, listed := range items(root.Get(listKey)) {
		if _, ok := m.Find(read.Text(listed)); !ok && !ignored.match(listed.Text) {
			m.Warnings = append(m.Warnings, meta.Problem{
				At:    listed.At,
				Cause: vet.Quote(listed.Text) + " is listed, but has no descriptor",
				Fix:   "add a " + descriptorPrefix + listed.Text + " block with its type and vers, or take it off the list",
			})
		}
	}
	return m, read.Err
}

type patterns []*regexp.Regexp

// readPatterns reads regular expressions, as newt does: each is for a whole name, unless it ends in "*"
// or starts with "~", and is then for the start of one.
func readPatterns(read *yamlfile.Reader, list yamlfile.Node) (all patterns) {
	for _, item := range items(list) {
		expression, isStart := strings.CutPrefix(read.Text(item), "~")
		if !isStart {
			if expression, isStart = strings.CutSuffix(expression, "*"); !isStart {
				expression += "$"
			}
		}
		pattern, err := regexp.Compile("^" + expression)
		if err != nil {
			read.Fail(item.Errorf("%s is not a regular expression", vet.Quote(item.Text)))
			continue
		}
		all = append(all, pattern)
	}
	return all
}

func (p patterns) match(name string) bool {
	return slices.ContainsFunc(p, func(pattern *regexp.Regexp) bool { return pattern.MatchString(name) })
}
