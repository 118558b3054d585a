package gitconfig

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/wildmatch"
)

// deepestInclude is git's own limit.
const deepestInclude = 10

// A Place is the repository for which settings are read. The zero value is none.
type Place struct {
	GitDir, CommonDir string
	// Parsed, if set, spares reading a file again.
	Parsed *Parsed

	// isPlanned is set for a clone of plannedURL that does not exist yet.
	isPlanned  bool
	plannedURL string
}

// AboveMachine returns all settings but those of git config --system: the user's, the repository's, the environment's.
func (p Place) AboveMachine() (Config, error) {
	user, userErr := p.user()
	own, ownErr := p.Own()
	env, envErr := fromEnvironment()
	return slices.Concat(user, own, env), errors.Join(userErr, ownErr, envErr)
}

// Own returns the settings of the repository's own files.
func (p Place) Own() (Config, error) {
	if p.GitDir == "" {
		return nil, nil
	}
	config, err := p.File(filepath.Join(p.CommonDir, "config"))
	if err != nil || !config.Bool("extensions.worktreeconfig", false) {
		return config, err
	}
	worktree, err := p.File(filepath.Join(p.GitDir, "config.worktree"))
	return append(config, worktree...), err
}

// File returns the settings of one file and those that it includes. A missing file has none.
func (p Place) File(name string) (Config, error) { return p.read(name, 0) }

func (p Place) user() (Config, error) {
	if name, ok := os.LookupEnv("GIT_CONFIG_GLOBAL"); ok {
		return p.File(name)
	}
	home := Home()
	if home == "" {
		return nil, errUnsure
	}
	first, firstErr := p.File(UserFile("config"))
	second, secondErr := p.File(filepath.Join(home, ".gitconfig"))
	return append(first, second...), errors.Join(firstErr, secondErr)
}

func (p Place) read(name string, depth int) (Config, error) {
	entries, err := p.Parsed.entriesOf(name)
	if files.IsAbsent(err) {
		return nil, nil
	}
	if err != nil || depth > deepestInclude {
		return nil, errUnsure
	}
	if !slices.ContainsFunc(entries, isInclude) {
		return entries, nil
	}
	var config Config
	for _, entry := range entries {
		included, err := p.include(entry, name, depth)
		if err != nil {
			return nil, err
		}
		config = append(append(config, entry), included...)
	}
	return config, nil
}

func isInclude(entry Entry) bool {
	return entry.Key == "include.path" || strings.HasPrefix(entry.Key, "includeif.") && strings.HasSuffix(entry.Key, ".path")
}

func (p Place) include(entry Entry, from string, depth int) (Config, error) {
	if !isInclude(entry) {
		return nil, nil
	}
	if condition, ok := strings.CutPrefix(strings.TrimSuffix(entry.Key, ".path"), "includeif."); ok {
		if holds, err := p.meets(condition, from); !holds {
			return nil, err
		}
	}
	name, err := ExpandPath(entry.Value)
	if err != nil {
		return nil, err
	}
	if !filepath.IsAbs(name) {
		name = filepath.Dir(from) + string(filepath.Separator) + name
	}
	return p.read(name, depth+1)
}

// meets decides the common condition, gitdir:, and leaves the others to git.
func (p Place) meets(condition, from string) (bool, error) {
	if p.isPlanned {
		return p.plannedMeets(condition, from), nil
	}
	pattern, ok := strings.CutPrefix(condition, "gitdir:")
	if ok && p.GitDir == "" {
		return false, nil
	}
	pattern, err := ExpandPath(pattern)
	if !ok || err != nil || strings.HasPrefix(pattern, "./") || filepath.Separator != '/' {
		return false, errUnsure
	}
	// Behind a symbolic link, which of its names git compares depends on how it was started.
	if resolved, err := filepath.EvalSymlinks(p.GitDir); err != nil || resolved != p.GitDir {
		return false, errUnsure
	}
	if home, err := filepath.EvalSymlinks(Home()); strings.HasPrefix(condition, "gitdir:~") && (err != nil || home != Home()) {
		return false, errUnsure
	}
	glob, ok := wildmatch.Compile(gitDirGlob(pattern))
	if !ok {
		return false, errUnsure
	}
	return glob.Match(p.GitDir), nil
}
