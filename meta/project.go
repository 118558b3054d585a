package meta

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// A loader works out the components of one Config under one Local.
type loader struct {
	budget
	warnings  warnings
	overrides map[string]block
}

// Project returns what the file means under the overrides of local, which may be nil. alt chooses
// among the sets of branches of a v1 project: "" stands for local's choice, and "default" for none.
//
// It refuses all that is unsafe in a stranger's project and shows in the text: a path that leaves the
// project or enters .git, paths that collide, a URL or a revision that could pass for an option or
// run a command. The error is a *Problem. Components may share their Variables: do not change them.
func (c *Config) Project(local *Local, alt string) (*Project, error) {
	if local == nil {
		local = &Local{}
	}
	project := c.shared
	project.Registries = slices.Concat(local.registries, project.Registries)
	project.Alts, project.Imports = slices.Clone(project.Alts), slices.Clone(project.Imports)
	l := &loader{warnings: slices.Concat(warnings(project.Warnings), local.warnings), overrides: map[string]block{}}
	for _, b := range local.overrides {
		l.overrides[b.Name] = b
	}
	alt, err := c.chooseAlt(local, alt)
	if err != nil {
		return nil, err
	}
	switch {
	case c.v1 != nil:
		project.Components, err = l.componentsV1(c.v1, alt)
	case c.given != nil:
		project.Components, err = l.componentsGiven(c.given)
	default:
		project.Components, err = l.componentsV2(c)
	}
	if err != nil {
		return nil, err
	}
	if project.Components, err = l.addPersonal(project.Components, local.overrides); err != nil {
		return nil, err
	}
	if err := checkPlaces(project.Components); err != nil {
		return nil, err
	}
	project.Warnings = l.warnings
	return &project, nil
}

func (c *Config) chooseAlt(local *Local, alt string) (string, error) {
	at, alts := Position{File: c.file}, c.shared.Alts
	if alt == "" {
		alt = local.Alt
		if local.altAt.Line > 0 {
			at = local.altAt
		}
	}
	switch {
	case alt == "" || slices.Contains(alts, alt):
		return alt, nil
	case strings.EqualFold(alt, "default"):
		return "", nil
	case len(alts) == 0:
		return "", problemf(at, "it has no alts at all; go without one: --alt default", "the project has no alt %s", vet.Quote(alt))
	}
	fix := didYouMean(alt, alts, "choose --alt default, or one of "+vet.Quote(strings.Join(alts, " ")))
	return "", problemf(at, fix, "the project has no alt %s", vet.Quote(alt))
}

func (l *loader) componentsV2(config *Config) ([]Component, error) {
	components := make([]Component, len(config.components))
	for i, b := range config.components {
		c := &components[i]
		c.Name, c.At = b.Name, b.at
		variables, err := l.readSettings(c, b)
		if err != nil {
			return nil, err
		}
		if c.Variables, err = l.overlay(config.shared.Variables, variables, b.at); err != nil {
			return nil, err
		}
		if err := c.complete(); err != nil {
			return nil, explainByTypo(err, b)
		}
		c.SharedURL = c.URL
		if err := l.override(c); err != nil {
			return nil, err
		}
	}
	return components, nil
}

// readSettings gives c the settings of its section in project.cfg, and returns the user variables.
func (l *loader) readSettings(c *Component, b block) (variables map[string]string, err error) {
	for i := range b.entries {
		s := b.setting(i)
		if strings.EqualFold(s.Key, keySkip) {
			return nil, problemf(s.At, "write optional = true, or skip it on this machine alone: git scmproj override NAME skip=true", "skip belongs in the local file")
		}
		if variables, err = l.apply(c, s, strings.ToLower(s.Key), variables); err != nil {
			return nil, err
		}
	}
	return variables, nil
}

// apply sets the key on c, or else adds it to variables.
func (l *loader) apply(c *Component, s Setting, key string, variables map[string]string) (map[string]string, error) {
	err := c.set(Setting{key, s.Value, s.At})
	if errors.Is(err, errUserVariable) {
		warnOfNearMiss(s, componentKeys, &l.warnings)
		if variables == nil {
			variables = map[string]string{}
		}
		variables[s.Key] = s.Value
		if key == SetupCommandKey {
			c.SetupCommand = s.Value
		}
		return variables, l.spend(itemCost, s.At)
	}
	if err == nil && isList(key) {
		err = l.spend(itemCost*inifile.CountList(s.Value), s.At)
	}
	return variables, err
}

// overlay returns the variables of under, replaced by those of over in any letter case.
func (l *loader) overlay(under, over map[string]string, at Position) (map[string]string, error) {
	if len(over) == 0 {
		return under, nil
	}
	if len(under) == 0 {
		return over, nil
	}
	if err := l.spend(itemCost*len(under), at); err != nil {
		return nil, err
	}
	replaced := map[string]bool{}
	for key := range over {
		replaced[strings.ToLower(key)] = true
	}
	merged := maps.Clone(over)
	for key, value := range under {
		if !replaced[strings.ToLower(key)] {
			merged[key] = value
		}
	}
	return merged, nil
}

// explainByTypo points at a misspelt url, when that is why the component has none.
func explainByTypo(err error, b block) error {
	for i := range b.entries {
		s := b.setting(i)
		if s.Value != "" && strings.EqualFold(s.Key, keyURL) {
			return err
		}
	}
	for i := range b.entries {
		if s := b.setting(i); s.Value != "" && (canonicalKey(s.Key) == keyURL || didYouMean(s.Key, []string{keyURL}, "") != "") {
			return problemf(s.At, `did you mean "url"?`, "the component %s has no url, and %s is not a known key", vet.Quote(b.Name), vet.Quote(s.Key))
		}
	}
	return err
}

func (l *loader) warnOfUnknownComponent(at Position, name string, components []Component, fallback string) {
	const worthSearching = 2000
	if l.warnings.full() {
		return
	}
	var names []string
	for i := range components[:min(len(components), worthSearching)] {
		names = append(names, components[i].Name)
	}
	l.warnings.add(problemf(at, didYouMean(name, names, fallback), "the project has no component %s", vet.Quote(name)))
}
