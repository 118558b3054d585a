package meta

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// A Section names a section of project.cfg or local: {"component", "engine"} is [component "engine"],
// and {"project", ""} is [project].
type Section struct{ Kind, Name string }

// ComponentSection names the section of a component.
func ComponentSection(name string) Section { return Section{Kind: kindComponent, Name: name} }

// A Setting is one "key = value" line.
type Setting struct {
	Key, Value string
	At         Position
}

// The kinds of section.
const (
	kindProject      = "project"
	kindComponent    = "component"
	kindSubproject   = "subproject"
	kindRegistry     = "registry"
	kindImport       = "import"
	kindMember       = "member"
	kindWorkspace    = "workspace"
	kindSubscription = "subscription"
	kindDefaults     = "components"
	kindAlts         = "alts"
	kindSubsets      = "subsets"
)

// A block is a section of a file that has been read.
type block struct {
	Section
	at      Position
	entries []inifile.Entry
}

func newBlock(file string, section *inifile.Section) block {
	return block{sectionOf(section), Position{file, section.Line}, section.Entries}
}

func sectionOf(section *inifile.Section) Section {
	kind := strings.ToLower(section.Kind)
	if kind == kindSubproject {
		kind = kindComponent
	}
	return Section{kind, section.Name}
}

func (s Section) title() string {
	if s.Name == "" {
		return "[" + s.Kind + "]"
	}
	return "[" + s.Kind + " " + vet.Quote(s.Name) + "]"
}

func (b block) setting(i int) Setting {
	return Setting{b.entries[i].Key, b.entries[i].Value, Position{b.at.File, b.entries[i].Line}}
}

// readBlocks returns the outer sections of a file. It refuses a section or a key that is given twice,
// where sameKey gives the spelling under which keys are compared.
func readBlocks(file string, index *inifile.File, sameKey func(string) string) ([]block, error) {
	blocks := make([]block, 0, len(index.Sections))
	lines := make(map[Section]int, len(index.Sections))
	components := 0
	for _, section := range index.Sections {
		b := newBlock(file, section)
		if err := b.checkKeys(sameKey); err != nil {
			return nil, err
		}
		if section.Depth > 1 {
			continue
		}
		if err := b.checkName(); err != nil {
			return nil, err
		}
		if first, twice := lines[b.Section]; twice {
			return nil, problemf(b.at, "join the two sections, or rename one", "%s is given twice: here and on line %d", b.title(), first)
		}
		if b.Kind == kindComponent {
			if components++; components > MaxComponents {
				return nil, tooManyComponents(b.at)
			}
		}
		lines[b.Section] = b.at.Line
		blocks = append(blocks, b)
	}
	return blocks, nil
}

func tooManyComponents(at Position) error {
	return problemf(at, "split it into subprojects", "the project has more than the limit of %d components", MaxComponents)
}

func (b block) checkName() error {
	switch b.Kind {
	case kindComponent, kindRegistry, kindSubscription:
		if b.Name == "" {
			return problemf(b.at, fmt.Sprintf(`write [%s "name"]`, b.Kind), "%s has no name", b.title())
		}
		return problemAt(b.at, vet.Name(b.Name))
	case kindProject, kindMember, kindWorkspace, kindDefaults, kindAlts, kindSubsets:
		if b.Name != "" {
			fix := fmt.Sprintf("write [%s], or [component %s] for a component", b.Kind, vet.Quote(b.Name))
			return problemf(b.at, fix, "[%s] takes no name", b.Kind)
		}
	}
	return nil
}

func (b block) checkKeys(sameKey func(string) string) error {
	lines := map[string]int{}
	for i := range b.entries {
		s := b.setting(i)
		key := sameKey(s.Key)
		if first, twice := lines[key]; twice && !repeats(key) {
			return problemf(s.At, "delete one of the two lines", "%s is given twice: here and on line %d", vet.Quote(s.Key), first)
		}
		lines[key] = s.At.Line
	}
	return nil
}

// checkFlat refuses what only format v1 allows: nested sections, and keys of several words.
func checkFlat(file string, index *inifile.File) error {
	for _, section := range index.Sections {
		if section.Depth > 1 {
			return problemf(Position{file, section.Line}, `write [component "name"]`, "%s is a nested section, which only a project.cfg in format v1 can have", section.Title())
		}
		for _, entry := range section.Entries {
			if strings.ContainsAny(entry.Key, " \t:") {
				return problemf(Position{file, entry.Line}, "write key = value", "%s is not a key", vet.Quote(entry.Key))
			}
		}
	}
	return nil
}

// unknownSection passes over a section with a warning, unless it is a misspelt component: to
// overlook that would drop the component from the workspace.
func unknownSection(b block, known []string, w *warnings) error {
	hasURL := slices.ContainsFunc(b.entries, func(e inifile.Entry) bool { return canonicalKey(e.Key) == keyURL })
	switch meant := spelling.Nearest(b.Kind, known); {
	case meant == kindComponent && b.Name != "":
		return problemf(b.at, "did you mean "+Section{meant, b.Name}.title()+"?", "there is no section %s", b.title())
	case meant == "" && hasURL:
		return problemf(b.at, "did you mean "+Section{kindComponent, cmp.Or(b.Name, b.Kind)}.title()+"?", "there is no section %s", b.title())
	case meant != "":
		w.add(problemf(b.at, "did you mean "+Section{meant, b.Name}.title()+"?", "the unknown section %s is ignored", b.title()))
	default:
		w.add(problemf(b.at, "", "the unknown section %s is ignored", b.title()))
	}
	return nil
}
