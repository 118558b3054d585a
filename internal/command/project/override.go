package project

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// An Override is one setting of a component in a local file.
type Override struct {
	Component string `json:"component"`
	// Project is the path of the project whose local file it is.
	Project string `json:"project"`
	Key     string `json:"key"`
	Value   string `json:"value"`
}

// ignoringPins lets overrides be read and changed while a snapshot is in conflict.
var ignoringPins = workspace.Selection{IgnorePins: true}

// Overrides lists the overrides of the component that word names or, with no word, of all.
// Passwords are masked.
func Overrides(ctx context.Context, w *workspace.Workspace, word string) ([]Override, error) {
	projects, only := []string{"."}, ""
	if word != "" {
		target, err := findOverridden(ctx, w, word, nil)
		if err != nil {
			return nil, err
		}
		projects[0], only = target.project, target.name
	} else if survey, err := w.Load(ctx, ignoringPins); err != nil {
		w.Warn(err.Error())
	} else {
		for _, p := range survey.Projects()[1:] {
			projects = append(projects, p.Path)
		}
	}
	overrides := []Override{}
	for _, project := range projects {
		local, err := w.EditFile(ctx, path.Join(project, meta.LocalPath))
		if err != nil {
			return nil, err
		}
		for _, section := range local.Sections() {
			if section.Kind != "component" || only != "" && section.Name != only {
				continue
			}
			for _, s := range local.Settings(section) {
				overrides = append(overrides, Override{section.Name, project, s.Key, repourl.Mask(s.Value)})
			}
		}
	}
	return overrides, nil
}

// SetOverrides writes settings into the local file of the project that lists the component. A name
// that none lists makes a personal component, if there is a url among them.
func SetOverrides(ctx context.Context, w *engine.Writer, word string, settings []meta.Setting, dryRun bool) (*engine.Result, error) {
	values := map[string][]string{}
	for _, s := range settings {
		values[s.Key] = append(values[s.Key], s.Value)
	}
	return editOverrides(ctx, w, word, values, dryRun, func(local *meta.Editor, section meta.Section) error {
		for _, s := range settings {
			if err := local.SetAll(section, s.Key, values[s.Key]); err != nil {
				return err
			}
		}
		return nil
	})
}

// UnsetOverrides takes the keys out of the component's section in local, or with none the whole section.
func UnsetOverrides(ctx context.Context, w *engine.Writer, word string, keys []string, dryRun bool) (*engine.Result, error) {
	return editOverrides(ctx, w, word, nil, dryRun, func(local *meta.Editor, section meta.Section) error {
		for _, key := range keys {
			had := local.Settings(section)
			if local.Unset(section, key); len(local.Settings(section)) == len(had) {
				w.Warn(fmt.Sprintf("%s has no override of %s\nto see those it has: git scmproj override %s", section.Name, key, refusal.Word(word)))
			}
		}
		if len(keys) == 0 || len(local.Settings(section)) == 0 {
			local.Remove(section)
		}
		return nil
	})
}

func editOverrides(ctx context.Context, w *engine.Writer, word string, values map[string][]string, dryRun bool,
	edit func(*meta.Editor, meta.Section) error,
) (*engine.Result, error) {
	target, err := findOverridden(ctx, w.Workspace, word, values)
	if err != nil {
		return nil, err
	}
	file := path.Join(target.project, meta.LocalPath)
	local, err := w.EditFile(ctx, file)
	if err != nil {
		return nil, err
	}
	if err := edit(local, meta.ComponentSection(target.name)); err != nil {
		return nil, withoutPosition(err)
	}
	data := local.Bytes()
	if err := target.check(ctx, w.Workspace, data); err != nil {
		return nil, err
	}
	if len(data) == 0 {
		data = nil
	}
	return w.Run(ctx, engine.Request{Selection: ignoringPins, FilesOnly: true, DryRun: dryRun, Files: map[string][]byte{file: data}})
}

// withoutPosition takes the file and line off a problem with a setting, since that came from the command line.
func withoutPosition(err error) error {
	if problem, ok := errors.AsType[*meta.Problem](err); ok {
		return refusal.New(refusal.NothingChanged+problem.Cause, problem.Fix)
	}
	return err
}

// overridden identifies a component: the path of the project that lists it, and its name there.
type overridden struct{ project, name string }

// findOverridden finds the component that word names. It looks in the root's local file first, so that an
// override can be removed even if it keeps the project from loading.
func findOverridden(ctx context.Context, w *workspace.Workspace, word string, values map[string][]string) (overridden, error) {
	inRoot := overridden{".", word}
	// git status would show a submodule that is not where .gitmodules has it, and a clone that is none.
	if values["path"] != nil && w.Kind == workspace.Submodules {
		return inRoot, w.RequireMetaFiles("a path of your own", "")
	}
	local, err := w.EditFile(ctx, meta.LocalPath)
	if err != nil || slices.Contains(local.Sections(), meta.ComponentSection(word)) {
		return inRoot, err
	}
	survey, err := w.Load(ctx, ignoringPins)
	if err != nil {
		return inRoot, err
	}
	c, unknown := survey.Find(word)
	if unknown == nil {
		return overridden{c.Project.Path, c.Name}, nil
	}
	if values["url"] == nil {
		return inRoot, unknown
	}
	var names []string
	for _, c := range survey.Components {
		names = append(names, c.Name, c.Path)
	}
	if meant := spelling.Nearest(word, names); meant != "" && values["path"] == nil {
		return inRoot, refusal.New(fmt.Sprintf("there is no component %q", word),
			"did you mean "+refusal.Word(meant)+"?\nfor a personal component of that name, give its path too: path="+refusal.Word(word))
	}
	if w.Kind == workspace.Submodules {
		return inRoot, w.RequireMetaFiles("a personal component", "")
	}
	return inRoot, nil
}

// check refuses a local file that would be ignored, or with which the project would not load.
func (o overridden) check(ctx context.Context, w *workspace.Workspace, data []byte) error {
	dir, file := w.Site().Path(w.Place(o.project)), w.FromCwd(path.Join(o.project, meta.LocalPath))
	if repo, err := w.Systems.Open(dir); err == nil {
		if versioned, _ := repo.Tracks(ctx, meta.LocalPath); versioned {
			return refusal.New(file+" is versioned, so overrides in it would be ignored",
				"take it out of the repository first: "+vcs.UntrackCommand(repo.Kind(), w.FromCwd(o.project), meta.LocalPath))
		}
	}
	local, err := meta.ParseLocal(file, data)
	if err != nil {
		return err
	}
	if w.Kind != workspace.MetaFiles {
		_, err := w.LoadWith(ctx, ignoringPins, map[string][]byte{path.Join(o.project, meta.LocalPath): data})
		return wouldNotLoad(err)
	}
	configPath := path.Join(o.project, workspace.ConfigPathIn(dir))
	config, err := w.ReadFile(ctx, configPath)
	if err != nil {
		return err
	}
	_, err = workspace.ParseProject(w.FromCwd(configPath), config, local)
	return wouldNotLoad(err)
}

func wouldNotLoad(err error) error {
	if err == nil {
		return nil
	}
	cause, fix, _ := strings.Cut(err.Error(), "\n")
	return refusal.New("nothing was changed, as the project would not load: "+cause, fix)
}

// MisreadURLs warns of each relative url that the user likely meant from the current directory.
func MisreadURLs(ctx context.Context, w *workspace.Workspace, word string, settings []meta.Setting) (warnings []string) {
	for _, s := range settings {
		if s.Key != "url" || !repourl.IsRelative(s.Value) || w.Repo == nil {
			continue
		}
		origin, _ := w.Repo.Origin(ctx)
		meant := filepath.Join(w.Cwd, s.Value)
		if _, err := os.Stat(meant); err == nil && (origin != "" || w.Cwd != w.Dir) {
			warnings = append(warnings, s.Value+" starts from the project's origin, not from here\nif you meant the directory: git scmproj override "+
				refusal.Word(word)+" "+refusal.Word("url="+meant))
		}
	}
	return warnings
}
