package meta

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// maxTemplateDepth bounds a chain of variables that refer to each other.
const maxTemplateDepth = 32

// An expander fills in the {VARIABLE} templates of format v1 for one component on one branch.
type expander struct {
	*budget
	component, branch string
	scopes            []scope
	// active is the chain of variables being expanded.
	active []string
}

func (l *loader) newExpander(component, branch string, scopes ...scope) *expander {
	return &expander{budget: &l.budget, component: component, branch: branch, scopes: scopes}
}

// settings returns the component's settings under their v2 keys, the path first.
func (x *expander) settings(component Position) ([]Setting, error) {
	settings := make([]Setting, 0, 8)
	for _, key := range [...]string{v1Path, v1URL, v1Revision, v1VCS, v1Format, v1Description} {
		s := lookup(key, x.scopes...)
		var err error
		switch key {
		case v1Path:
			if s.Value, err = x.value(v1Path, component); s.At.Line == 0 {
				s.At = component
			}
		case v1URL:
			s.Value, err = x.expand(s)
		default:
			err = x.spend(len(s.Value), s.At)
		}
		if err != nil {
			return nil, err
		}
		settings = append(settings, Setting{canonicalKey(key), s.Value, s.At})
	}
	return settings, nil
}

// variables returns the user variables in reach. One whose templates do not expand is kept as
// written: it may be meant for a shell.
func (x *expander) variables() (map[string]string, error) {
	var variables map[string]string
	for _, settings := range x.scopes {
		for key, s := range settings {
			if _, hidden := variables[key]; hidden || slices.Contains(v1Keys, key) {
				continue
			}
			value, err := x.expand(s)
			if err != nil {
				value = s.Value
			}
			if err := x.spend(itemCost, s.At); err != nil {
				return nil, err
			}
			if variables == nil {
				variables = map[string]string{}
			}
			variables[key] = value
		}
	}
	return variables, nil
}

// expand fills in the templates of one setting.
func (x *expander) expand(s Setting) (string, error) {
	if err := x.spend(len(s.Value), s.At); err != nil {
		return "", err
	}
	if slices.Contains(x.active, s.Key) || len(x.active) > maxTemplateDepth {
		chain := strings.Join(append(slices.Clone(x.active), s.Key), " -> ")
		return "", problemf(s.At, "write one of them out", "the variables are circular or nested too deeply: %s", vet.Quote(chain))
	}
	x.active = append(x.active, s.Key)
	defer func() { x.active = x.active[:len(x.active)-1] }()

	var expanded strings.Builder
	for rest := s.Value; ; {
		before, name, after := cutTemplate(rest)
		if name == "" && len(rest) == len(s.Value) {
			return s.Value, nil
		}
		expanded.WriteString(before)
		if name == "" {
			return expanded.String(), nil
		}
		value, err := x.value(name, s.At)
		if err = cmp.Or(err, x.spend(len(value)+itemCost, s.At)); err != nil {
			return "", err
		}
		expanded.WriteString(value)
		rest = after
	}
}

// value returns what {name} stands for in the setting at the given position.
func (x *expander) value(name string, at Position) (string, error) {
	s := lookup(name, x.scopes...)
	switch {
	case name == "COMPONENT", name == v1Path && s.Value == "":
		return x.component, nil
	case name == "BRANCH" && x.branch != "":
		return x.branch, nil
	case name == "BRANCH":
		return "", problemf(at, "add a line: BRANCHES = ...", "{BRANCH} is used, but the component %s has no BRANCHES", vet.Quote(x.component))
	case s.Value != "":
		return x.expand(s)
	case len(x.active) > 0 && !slices.Contains(v1Keys, strings.ToUpper(x.active[0])):
		return "", errUserVariable // never shown, so not worth the search for a spelling
	}
	known := []string{"COMPONENT", "BRANCH", v1Path}
	for _, settings := range x.scopes {
		known = append(known, slices.Sorted(maps.Keys(settings))...)
	}
	fix := didYouMean(name, known, "give it a value: "+name+" = ...")
	return "", problemf(at, fix, "the variable {%s} has no value for the component %s", name, vet.Quote(x.component))
}

// cutTemplate splits text around its first {name}. name is empty if there is none.
func cutTemplate(text string) (before, name, after string) {
	const longestName = 100
	isOther := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.", r)
	}
	for from := 0; ; {
		open := strings.IndexByte(text[from:], '{')
		if open < 0 {
			return text, "", ""
		}
		from += open + 1
		if length := strings.IndexFunc(text[from:], isOther); length > 0 && length <= longestName && text[from+length] == '}' {
			return text[:from-1], text[from : from+length], text[from+length+1:]
		}
	}
}
