package meta

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// Migrate rewrites a project.cfg of format v1 in format v2: each component as it is without an alt,
// with its templates filled in and its comments. lost says what v2 cannot hold, and was left out.
// A file that is in v2 already is returned as it is.
//
// In v1 a component follows the remote's default branch if its own is not there; v2 has no such
// fallback. keepBranch, unless nil, says for each component whether its branch is to be written.
func Migrate(file string, data []byte, keepBranch func(Component) bool) (v2 []byte, lost []Problem, err error) {
	old, err := Edit(file, data)
	if err != nil || !old.isV1() {
		return data, nil, err
	}
	config, err := newConfig(file, old.index)
	if err != nil {
		return nil, nil, err
	}
	project, err := config.Project(nil, "")
	if err != nil {
		return nil, nil, err
	}
	m := migration{old: old, v1: config.v1, new: &Editor{
		file: file, sections: map[Section]*inifile.Section{},
		index: &inifile.File{BOM: old.index.BOM, Newline: old.index.Newline},
	}}
	if err := m.writeProject(project); err != nil {
		return nil, nil, err
	}
	for _, c := range project.Components {
		m.noteOtherBranches(c)
		if c.Branch != "" && keepBranch != nil && !keepBranch(c) {
			c.Branch = ""
		}
		if err := m.writeComponent(c); err != nil {
			return nil, nil, err
		}
	}
	m.noteUnused(project)
	m.carryComments()
	slices.SortStableFunc(m.lost, func(a, b Problem) int { return cmp.Compare(a.At.Line, b.At.Line) })
	return m.new.Bytes(), m.lost, nil
}

type migration struct {
	old, new *Editor
	v1       *configV1
	// shared are the variables that [project] got.
	shared map[string]string
	lost   []Problem
}

func (m *migration) lose(at Position, fix, format string, args ...any) {
	m.lost = append(m.lost, *problemf(at, fix, format, args...))
}

func (m *migration) writeProject(p *Project) error {
	settings := slices.DeleteFunc([]Setting{
		{Key: keyName, Value: p.Name},
		{Key: keyDescription, Value: p.Description},
		{Key: keyMergePolicy, Value: string(p.MergePolicy)},
		{Key: keySnapshotStyle, Value: string(p.SnapshotStyle)},
		{Key: keyOnConflict, Value: string(p.OnConflict)},
		{Key: keyDepsDir, Value: p.DepsDir},
	}, func(s Setting) bool { return s.Value == "" })
	m.shared = withSetupCommand(commonVariables(p.Components), p.SetupCommand())
	for _, key := range slices.Sorted(maps.Keys(m.shared)) {
		settings = append(settings, Setting{Key: key, Value: m.shared[key]})
	}
	if err := m.new.addSection(Section{Kind: kindProject}, settings); err != nil {
		return err
	}
	for _, s := range m.old.Sections() {
		if s.Kind == kindRegistry || s.Kind == kindImport {
			if err := m.new.addSection(s, m.old.Settings(s)); err != nil {
				return err
			}
		}
	}
	return nil
}

// commonVariables returns those that have one value in all components, and can stand in [project].
func commonVariables(components []Component) map[string]string {
	if len(components) == 0 {
		return nil
	}
	common := maps.Clone(components[0].Variables)
	for _, c := range components {
		maps.DeleteFunc(common, func(key, value string) bool {
			return c.Variables[key] != value || !fitsV2(key, c.Variables) || slices.Contains(projectKeys, strings.ToLower(key))
		})
	}
	return common
}

// fitsV2 reports whether key can still be a variable where keys have no letter case and mean more.
func fitsV2(key string, variables map[string]string) bool {
	lower := strings.ToLower(key)
	_, hasTwin := variables[lower]
	return inifile.IsKey(key) && !slices.Contains(componentKeys, canonicalKey(key)) && (key == lower || !hasTwin)
}

func (m *migration) writeComponent(c Component) error {
	// Only [project]'s own command may stand there, and a component does not inherit it.
	variables := withSetupCommand(c.Variables, "")
	c.Variables = withSetupCommand(nil, c.SetupCommand)
	for _, key := range slices.Sorted(maps.Keys(variables)) {
		if !fitsV2(key, variables) {
			m.lose(c.At, "", "the variable %s of %s is left out: in format v2 it cannot have that name", vet.Quote(key), vet.Quote(c.Name))
		} else if _, shared := m.shared[key]; !shared {
			c.Variables[key] = variables[key]
		}
	}
	if c.VCS == Git && guessVCS(c.URL) == Git {
		c.VCS = ""
	}
	return m.new.AddComponent(c)
}

func (m *migration) noteOtherBranches(c Component) {
	var own scope
	var others []string
	if section := m.v1.components[c.Name]; section != nil {
		own = newScope(section.block)
		for _, branch := range section.branches {
			others = append(others, branch.Name)
		}
	}
	others = append(others, inifile.SplitList(lookup(v1Branches, own, m.v1.defaults, m.v1.project).Value)...)
	slices.Sort(others)
	if others = slices.DeleteFunc(slices.Compact(others), func(name string) bool { return name == c.Branch }); len(others) > 0 {
		m.lose(c.At, "to follow one on this machine: git scmproj override NAME branch=BRANCH",
			"%s keeps only its first branch, and not %s", vet.Quote(c.Name), vet.Quote(strings.Join(others, " ")))
	}
}

func (m *migration) noteUnused(p *Project) {
	for _, alt := range p.Alts {
		m.lose(m.v1.alts[alt].At, "a branch of the root repository can hold another set of branches", "the alt %s is left out: format v2 has no alts", vet.Quote(alt))
	}
	for _, s := range m.old.Sections() {
		switch {
		case m.new.sections[s] != nil, s.Kind == kindDefaults, s.Kind == kindAlts, s.Kind == kindSubsets:
		case s.Kind != kindComponent:
			m.lose(m.old.at(s), "", "the unknown section %s is left out", s.title())
		case slices.Contains(m.v1.names, s.Name):
			m.lose(m.old.at(s), "", "%s is left out: it describes the root itself", s.title())
		default:
			m.lose(m.old.at(s), "", "%s is left out: COMPONENTS does not list it", s.title())
		}
	}
}

// carryComments puts the comments of each section above the one that it became. Those of the
// sections that are gone go above [project].
func (m *migration) carryComments() {
	newline := m.new.index.Newline
	var target *inifile.Section
	for _, section := range m.old.index.Sections {
		if section.Depth == 1 {
			target = cmp.Or(m.new.sections[sectionOf(section)], m.new.index.Sections[0])
		}
		for _, comment := range section.Comments() {
			target.Lead += comment + newline
		}
	}
	for _, line := range textfile.Lines(m.old.index.Tail) {
		if comment := strings.TrimSpace(line); comment != "" {
			m.new.index.Tail += comment + newline
		}
	}
}
