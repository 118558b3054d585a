package meta

import (
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/snapshot"
)

// newestFormat is the format of project.cfg that this package writes.
const newestFormat = 2

// A Config is a project.cfg that has been read. Project gives its meaning.
type Config struct {
	file string
	// shared holds the settings of the project itself, and the warnings found so far.
	shared Project
	// components is set for a file in format v2, and v1 for one in format v1.
	components []block
	v1         *configV1
	// given is not nil for a Config that NewConfig made.
	given []Component
}

// ParseConfig reads a project.cfg in either format. file is only used in positions. The error is a *Problem.
func ParseConfig(file string, data []byte) (*Config, error) {
	index, err := indexConfig(file, data)
	if err != nil {
		return nil, err
	}
	return newConfig(file, index)
}

func newConfig(file string, index *inifile.File) (*Config, error) {
	config, read := &Config{file: file}, (*Config).readV2
	if index.Dialect == inifile.ConfigObj {
		read = (*Config).readV1
	}
	if err := read(config, index); err != nil {
		return nil, err
	}
	return config, nil
}

// Format returns 1 or 2.
func (c *Config) Format() int {
	if c.v1 != nil {
		return 1
	}
	return newestFormat
}

// indexConfig reads the syntax of a project.cfg, in the dialect of its format.
func indexConfig(file string, data []byte) (*inifile.File, error) {
	index, err := inifile.Parse(file, data, inifile.INI)
	// A newer format may have a newer syntax, so its number comes before any error.
	format, at := declaredFormat(file, index)
	if format > newestFormat {
		return nil, problemf(at, "upgrade git-scmproj", "the file is in format %d, and this version reads formats up to %d", format, newestFormat)
	}
	if err == nil && (format == 1 || format == 0 && slices.ContainsFunc(index.Sections, showsV1)) {
		index, err = inifile.Parse(file, data, inifile.ConfigObj)
	}
	return index, problemAt(Position{File: file}, err)
}

// declaredFormat returns the number that [project] gives as its format, or 0.
func declaredFormat(file string, index *inifile.File) (int, Position) {
	for _, section := range index.Sections {
		if !strings.EqualFold(section.Kind, kindProject) || section.Depth > 1 {
			continue
		}
		for _, entry := range section.Entries {
			if format, err := strconv.Atoi(entry.Value); err == nil && strings.EqualFold(entry.Key, keyFormat) {
				return format, Position{file, entry.Line}
			}
		}
	}
	return 0, Position{}
}

func showsV1(section *inifile.Section) bool {
	if section.Depth > 1 || section.Name == "" && slices.Contains([]string{"COMPONENTS", "ALTS", "SUBSETS"}, section.Kind) {
		return true
	}
	return slices.ContainsFunc(section.Entries, func(entry inifile.Entry) bool {
		isBazaarFormat := section.Kind == "PROJECT" && entry.Key == v1Format
		return isBazaarFormat || slices.Contains([]string{v1Components, v1Path, v1URL, v1Branches}, entry.Key)
	})
}

func (c *Config) readV2(index *inifile.File) error {
	if err := checkFlat(c.file, index); err != nil {
		return err
	}
	blocks, err := readBlocks(c.file, index, strings.ToLower)
	if err != nil {
		return err
	}
	c.components = make([]block, 0, len(blocks))
	for _, b := range blocks {
		switch b.Kind {
		case kindComponent:
			c.components = append(c.components, b)
		case kindProject:
			err = c.readProject(b)
		default:
			err = c.readOther(b, []string{kindComponent, kindProject, kindRegistry})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readOther reads the sections that both formats share.
func (c *Config) readOther(b block, known []string) error {
	switch b.Kind {
	case kindRegistry:
		registry, err := readRegistry(b)
		c.shared.Registries = append(c.shared.Registries, registry)
		return err
	case kindImport:
		c.shared.Imports = append(c.shared.Imports, b.Name)
		return nil
	}
	return unknownSection(b, known, c.warnings())
}

func (c *Config) warnings() *warnings { return (*warnings)(&c.shared.Warnings) }

func readRegistry(b block) (Registry, error) {
	for i := range b.entries {
		if s := b.setting(i); strings.EqualFold(s.Key, keyURL) && s.Value != "" {
			return Registry{Name: b.Name, URL: s.Value}, problemAt(s.At, vet.URL(s.Value))
		}
	}
	return Registry{}, problemf(b.at, "add a line: url = ...", "%s has no url", b.title())
}

// The keys of [project], beside description and format.
const (
	keyName          = "name"
	keyMergePolicy   = "merge-policy"
	keySnapshotStyle = "snapshot-style"
	keyOnConflict    = "on-conflict"
	keyDepsDir       = "deps-dir"
)

var projectKeys = []string{keyName, keyDescription, keyFormat, keyMergePolicy, keySnapshotStyle, keyOnConflict, keyDepsDir}

func (c *Config) readProject(b block) error {
	for i := range b.entries {
		s := b.setting(i)
		key := strings.ToLower(s.Key)
		if !slices.Contains(projectKeys, key) {
			warnOfNearMiss(s, projectKeys, c.warnings())
			if c.shared.Variables == nil {
				c.shared.Variables = map[string]string{}
			}
			c.shared.Variables[s.Key] = s.Value
		} else if err := c.shared.set(Setting{key, s.Value, s.At}); err != nil {
			return err
		}
	}
	return nil
}

// set gives the project one of projectKeys.
func (p *Project) set(s Setting) (err error) {
	switch s.Key {
	case keyName:
		p.Name = s.Value
	case keyDescription:
		p.Description = s.Value
	case keyFormat:
		_, err = readChoice(s, strconv.Itoa(newestFormat))
	case keyMergePolicy:
		p.MergePolicy, err = readChoice(s, PolicyThis, PolicyAncestry, PolicyStrict)
	case keySnapshotStyle:
		p.SnapshotStyle, err = readChoice(s, snapshot.Compact, snapshot.Spaced)
	case keyOnConflict:
		p.OnConflict, err = readChoice(s, OnConflictAbort, OnConflictEarlier, OnConflictGuess)
	case keyDepsDir:
		if s.Value != "" {
			p.DepsDir, err = vet.Path(s.Value)
		}
	}
	return problemAt(s.At, err)
}
