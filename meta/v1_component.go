package meta

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

func (l *loader) componentsV1(v *configV1, alt string) ([]Component, error) {
	branches, err := branchesOfAlt(v.alts[alt])
	if err != nil {
		return nil, err
	}
	subsets, err := l.subsetsByComponent(v)
	if err != nil {
		return nil, err
	}
	components := make([]Component, 0, len(v.names))
	for _, name := range v.names {
		c, err := l.componentV1(v, name, branches[name], nil)
		if err != nil {
			return nil, err
		}
		if c.Path == "." {
			continue
		}
		shared := c.URL
		// The branch, path and variables of local also feed the templates.
		if b, overridden := l.overrides[name]; overridden {
			if c, err = l.componentV1(v, name, branches[name], overrideScope(b)); err != nil {
				return nil, err
			}
		}
		c.SharedURL, c.Subsets = shared, subsets[name]
		if err := l.override(&c); err != nil {
			return nil, err
		}
		components = append(components, c)
	}
	l.warnOfUnknownMembers(v, alt, components)
	return components, nil
}

// componentV1 works out one component on the given branch, or else on its first.
func (l *loader) componentV1(v *configV1, name string, branch Setting, overrides scope) (Component, error) {
	section := cmp.Or(v.components[name], &componentV1{block: block{at: v.listedAt}})
	c := Component{Name: name, At: section.at}
	own := newScope(section.block)
	if listed := lookup(v1Branches, overrides); listed.Value != "" || branch.Value == "" {
		branch = lookup(v1Branches, overrides, own, v.defaults, v.project)
		if err := l.spend(len(branch.Value), branch.At); err != nil {
			return c, err
		}
		branch.Value = inifile.FirstOfList(branch.Value)
	}
	var nested scope
	if i := slices.IndexFunc(section.branches, func(b block) bool { return b.Name == branch.Value }); i >= 0 {
		nested = newScope(section.branches[i])
	}
	scopes := []scope{overrides, nested, own, v.defaults, v.project}
	if url := lookup(keyURL, nested, own); url.Value != "" && lookup(v1URL, scopes...).Value == "" {
		return c, problemf(url.At, "write BRANCH_URL here, or use format v2 throughout the file", "this file is in format v1, but url is a key of format v2")
	}
	x := l.newExpander(name, branch.Value, scopes...)
	settings, err := x.settings(c.At)
	if err != nil {
		return c, err
	}
	if path.Clean(settings[0].Value) == "." {
		c.Path = "."
		return c, nil
	}
	for _, s := range append(settings, Setting{keyBranch, branch.Value, branch.At}) {
		if err := c.set(s); err != nil {
			return c, err
		}
	}
	if c.URL == "" {
		return c, missingURL(c, scopes)
	}
	c.VCS, c.BranchOptional = cmp.Or(c.VCS, Bazaar), c.Branch != ""
	c.SetupCommand = setupCommandIn(nested, own, v.defaults)
	c.Variables, err = x.variables()
	return c, err
}

func missingURL(c Component, scopes []scope) error {
	for _, settings := range scopes {
		for key, s := range settings {
			if strings.EqualFold(key, v1URL) {
				return problemf(s.At, "write BRANCH_URL", "%s is a variable: the keys of format v1 are in upper case", vet.Quote(key))
			}
		}
	}
	return problemf(c.At, "add a line to its section or to [COMPONENTS]: BRANCH_URL = ...", "the component %s has no BRANCH_URL", vet.Quote(c.Name))
}

// lookup returns the setting from the first scope that has it.
func lookup(key string, scopes ...scope) Setting {
	for _, settings := range scopes {
		if s, found := settings[key]; found {
			return s
		}
	}
	return Setting{}
}

// branchesOfAlt reads "component:branch ...", and returns the branch of each component named.
func branchesOfAlt(alt Setting) (map[string]Setting, error) {
	items, err := readList(alt, "alt")
	if err != nil {
		return nil, err
	}
	branches := make(map[string]Setting, len(items))
	for _, item := range items {
		colon := strings.LastIndexByte(item, ':')
		if colon <= 0 || colon == len(item)-1 {
			return nil, problemf(alt.At, "write component:branch", "%s in the alt %s is not a component and a branch", vet.Quote(item), vet.Quote(alt.Key))
		}
		name := item[:colon]
		if _, twice := branches[name]; twice {
			return nil, problemf(alt.At, "delete one of the two", "the alt %s names %s twice", vet.Quote(alt.Key), vet.Quote(name))
		}
		branches[name] = Setting{keyBranch, item[colon+1:], alt.At}
	}
	return branches, nil
}

func (l *loader) subsetsByComponent(v *configV1) (map[string][]string, error) {
	subsets := map[string][]string{}
	for _, subset := range v.subsets {
		names, err := v.readComponentList(subset)
		if err == nil {
			err = cmp.Or(l.spend(2*itemCost*len(names), subset.At), problemAt(subset.At, vet.Argument("subset", subset.Key)))
		}
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if n := len(subsets[name]); n == 0 || subsets[name][n-1] != subset.Key {
				subsets[name] = append(subsets[name], subset.Key)
			}
		}
	}
	return subsets, nil
}

// warnOfUnknownMembers finds the names in subsets and in the chosen alt that are no component's.
func (l *loader) warnOfUnknownMembers(v *configV1, alt string, components []Component) {
	known := make(map[string]bool, len(v.names))
	for _, name := range v.names {
		known[name] = true
	}
	check := func(name string, at Position) {
		if !known[name] && v.components[name] == nil {
			l.warnOfUnknownComponent(at, name, components, "delete the name")
			known[name] = true
		}
	}
	for _, item := range inifile.SplitList(v.alts[alt].Value) {
		check(item[:strings.LastIndexByte(item, ':')], v.alts[alt].At)
	}
	for _, subset := range v.subsets {
		names, _ := v.readComponentList(subset)
		for _, name := range names {
			check(name, subset.At)
		}
	}
}
