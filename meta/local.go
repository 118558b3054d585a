package meta

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// A Local is the unversioned file that marks a component as a member of a project, and that holds
// this machine's overrides in a project's root.
type Local struct {
	Member Member
	// Subsets and Alt are the ones that were chosen for the workspace. -NAME leaves a subset out.
	Subsets []string
	Alt     string

	altAt      Position
	overrides  []block
	registries []Registry
	warnings   warnings
}

// A Member says whose part a component is. The zero Member means that there is no marker.
type Member struct {
	// Project is the way from the component to its project, such as "../..".
	Project string
	Name    string
}

const keyAlt = "alt"

// ParseLocal reads a local file. file is only used in positions. The error is a *Problem.
func ParseLocal(file string, data []byte) (*Local, error) {
	index, err := inifile.Parse(file, data, inifile.INI)
	if err != nil {
		return nil, problemAt(Position{File: file}, err)
	}
	if err := checkFlat(file, index); err != nil {
		return nil, err
	}
	blocks, err := readBlocks(file, index, canonicalKey)
	if err != nil {
		return nil, err
	}
	local := &Local{}
	for _, b := range blocks {
		if err := local.read(b); err != nil {
			return nil, err
		}
	}
	return local, nil
}

func (l *Local) read(b block) error {
	switch b.Kind {
	case kindComponent:
		l.overrides = append(l.overrides, b)
	case kindMember, kindWorkspace:
		for i := range b.entries {
			if err := l.set(b.Kind, b.setting(i)); err != nil {
				return err
			}
		}
	case kindRegistry:
		registry, err := readRegistry(b)
		l.registries = append(l.registries, registry)
		return err
	case kindSubscription, kindImport:
	default:
		return unknownSection(b, []string{kindComponent, kindMember, kindWorkspace, kindRegistry, kindSubscription}, &l.warnings)
	}
	return nil
}

func (l *Local) set(kind string, s Setting) (err error) {
	switch (Section{kind, strings.ToLower(s.Key)}) {
	case Section{kindMember, kindProject}:
		l.Member.Project = s.Value
	case Section{kindMember, keyName}:
		l.Member.Name = s.Value
	case Section{kindWorkspace, keySubsets}:
		l.Subsets, err = readListWith(s, func(word string) error { return vet.Argument("subset", strings.TrimPrefix(word, "-")) })
	case Section{kindWorkspace, keyAlt}:
		l.Alt, l.altAt = s.Value, s.At
	default:
		if !l.warnings.full() {
			fix := didYouMean(s.Key, []string{kindProject, keyName, keySubsets, keyAlt}, "")
			l.warnings.add(problemf(s.At, fix, "the unknown key %s in [%s] is ignored", vet.Quote(s.Key), kind))
		}
	}
	return err
}
