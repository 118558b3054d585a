package newt

import (
	"bytes"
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
)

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

// hasKey tells newt's files from those of other tools, even where they are broken or in UTF-16.
func hasKey(data []byte, prefixes ...string) bool {
	for line := range bytes.Lines(bytes.ReplaceAll(data, []byte{0}, nil)) {
		text := strings.TrimLeftFunc(string(line), func(r rune) bool { return r < 'a' && r != '#' || r > 'z' })
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) }) {
			return true
		}
	}
	return false
}

// Parse reads a project.yml.
func (Kind) Parse(file string, data []byte) (*manifest.Manifest, error) {
	if !hasKey(data, "project.name", listKey, descriptorPrefix) {
		return nil, manifest.ErrForeign
	}
	root, err := parseYAML(file, data)
	if err != nil {
		return nil, err
	}
	var read yamlfile.Reader
	m := &manifest.Manifest{Name: read.Text(root.Get("project.name"))}
	for _, descriptor := range root.Children {
		if name, ok := strings.CutPrefix(descriptor.Key, descriptorPrefix); ok {
			r, err := readDescriptor(name, descriptor, descriptor.Get("vers"))
			read.Fail(err)
			m.Requirements = append(m.Requirements, r)
		}
	}
	for _, lost := range root.Shadowed {
		m.Warnings = append(m.Warnings, meta.Problem{At: lost.At, Cause: vet.Quote(lost.Key) + " is given again below, and this one is ignored"})
	}
	for _, listed := range items(root.Get(listKey)) {
		if _, ok := m.Find(read.Text(listed)); !ok {
			m.Warnings = append(m.Warnings, meta.Problem{
				At:    listed.At,
				Cause: vet.Quote(listed.Text) + " is listed, but has no descriptor",
				Fix:   "add a " + descriptorPrefix + listed.Text + " block with its type and vers, or take it off the list",
			})
		}
	}
	ignored, allowed := readPatterns(&read, root.Get(listKey+".ignored")), readPatterns(&read, root.Get(listKey+".allowed"))
	m.Admits = func(name string) bool { return !ignored.match(name) && (len(allowed) == 0 || allowed.match(name)) }
	return m, read.Err
}

// items returns the entries of a list, where one value counts as a list of one.
func items(list yamlfile.Node) []yamlfile.Node {
	if list.Kind == yamlfile.List || list.Kind == yamlfile.Null {
		return list.Children
	}
	return []yamlfile.Node{list}
}

type patterns []*regexp.Regexp

// readPatterns reads names, which may end in "*", and regular expressions after a "~".
func readPatterns(read *yamlfile.Reader, list yamlfile.Node) (all patterns) {
	for _, item := range items(list) {
		expression, isExpression := strings.CutPrefix(read.Text(item), "~")
		if !isExpression {
			prefix, isPrefix := strings.CutSuffix(expression, "*")
			if expression = "^" + regexp.QuoteMeta(prefix); !isPrefix {
				expression += "$"
			}
		}
		pattern, err := regexp.Compile("(?i)" + expression)
		if err != nil {
			read.Fail(item.Errorf("%s is not a regular expression", vet.Quote(expression)))
			continue
		}
		all = append(all, pattern)
	}
	return all
}

func (p patterns) match(name string) bool {
	return slices.ContainsFunc(p, func(pattern *regexp.Regexp) bool { return pattern.MatchString(name) })
}
