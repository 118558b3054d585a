package project

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// Add lists, clones and pins a component. Its Path is as the user typed it; that and its Name may be
// empty. A clone that is at the path already is adopted as it stands.
func Add(ctx context.Context, w *engine.Writer, c meta.Component, dryRun bool) (*engine.Result, error) {
	if isForStage(w.Workspace, c) {
		typed := refusal.Word(advice.NoOption(c.URL))
		if c.Path != "" {
			typed += " " + refusal.Word(advice.NoOption(c.Path))
		}
		return nil, refusal.New("add is for a new component, and "+c.URL+" is no repository to make one of", "to stage it for a commit: git scmproj stage "+typed)
	}
	if err := w.RequireMetaFiles("add", "git submodule add URL PATH"); err != nil {
		return nil, err
	}
	survey, err := w.Load(ctx, workspace.Selection{})
	if err != nil {
		return nil, err
	}
	if err := fillDefaults(ctx, w.Workspace, &c); err != nil {
		return nil, err
	}
	c.URL = fixRelativeURL(w.Workspace, survey.Root.Origin, c.URL)
	if err := checkIsNew(w.Workspace, survey, c); err != nil {
		return nil, err
	}
	config, err := w.EditFile(ctx, survey.Root.ConfigPath)
	if err != nil {
		return nil, err
	}
	if c.VCS == "" && isFormatV1(config) && isLocalBazaar(w.Workspace, survey.Root, c) {
		c.VCS = meta.Bazaar
	}
	if err := config.AddComponent(c); err != nil {
		return nil, err
	}
	if repourl.WithoutSecret(c.URL) != c.URL {
		w.Warn("the URL holds a password, which " + survey.Root.ConfigPath + " would publish\ntake it out before you commit, and use a credential helper")
	}
	_, err = w.Systems.Open(filepath.Join(w.Dir, c.Path))
	id, isCloned := w.ID.Child(c.Name), err == nil
	return w.Run(ctx, engine.Request{
		DryRun: dryRun, AsksRemotes: true, Only: []workspace.ID{id}, Wording: engine.Wording{FirstCheckout: true},
		Files: map[string][]byte{survey.Root.ConfigPath: config.Bytes()},
		Target: func(added *workspace.Component) engine.Target {
			if added.ID != id {
				return engine.Target{}
			}
			return engine.Target{Pin: true, Tip: c.Revision == "" && !isCloned, Stay: c.Revision == "" && isCloned}
		},
	})
}

// isForStage reports whether the user has typed what they would give git add: a file or a plain directory of the workspace.
func isForStage(w *workspace.Workspace, c meta.Component) bool {
	name := w.Absolute(c.URL)
	info, err := os.Stat(name)
	switch {
	case c.URL == "." && c.Path == "" && c.Branch == "" && c.Name == "" && (name == w.Dir || !isRepository(name)):
		return true
	case err != nil || !filepath.IsLocal(relpath.Between(w.Top, name)):
		return false
	case info.IsDir():
		// A relative URL starts at the origin, whatever lies here.
		return !repourl.IsRelative(c.URL) && !isRepository(name)
	}
	return filepath.Ext(name) != ".bundle"
}

func isRepository(dir string) bool {
	return slices.ContainsFunc([]string{".git", ".bzr", "HEAD"}, func(sign string) bool { return files.Exists(filepath.Join(dir, sign)) })
}

func isFormatV1(editor *meta.Editor) bool {
	config, err := meta.ParseConfig(meta.ConfigPath, editor.Bytes())
	return err == nil && config.Format() == 1
}

// isLocalBazaar reports whether the component's path, or its local URL, holds a Bazaar branch. A project in format v2
// finds that out each time that it is read, but v1 needs it written down.
func isLocalBazaar(w *workspace.Workspace, root *workspace.Project, c meta.Component) bool {
	if repo, err := w.Systems.Open(filepath.Join(w.Dir, c.Path)); err == nil {
		return repo.Kind() == meta.Bazaar
	}
	url, err := repourl.Resolve(root.Origin, c.URL)
	return err == nil && repourl.IsLocal(url) && w.Systems.For("", url).Kind() == meta.Bazaar
}

// fillDefaults sets the path and the name, where the user left them out.
func fillDefaults(ctx context.Context, w *workspace.Workspace, c *meta.Component) (err error) {
	typed := cmp.Or(c.Path, repourl.BaseName(c.URL))
	if strings.HasSuffix(c.Path, "/") {
		typed += repourl.BaseName(c.URL)
	}
	if c.Path == "" && repourl.IsPath(c.URL) {
		// The one argument may be a clone in the workspace, whose origin is then the URL.
		if inside, err := pathIn(w, w.Dir, c.URL); err == nil {
			if repo, err := w.Systems.Open(filepath.Join(w.Dir, inside)); err == nil {
				typed, c.Path = c.URL, inside
				if err := describeClone(ctx, w, repo, c); err != nil {
					return err
				}
			}
		}
	}
	if c.Path, err = pathIn(w, w.Dir, typed); err != nil {
		return err
	}
	c.Name = cmp.Or(c.Name, path.Base(c.Path))
	if err := meta.CheckName(c.Name); err != nil {
		return refusal.New(err.Error(), "run this command again with another name: --name NAME")
	}
	return nil
}

// fixRelativeURL handles a relative URL that the user meant from the current directory. If it names a
// directory from there and nothing from the project's local origin, it is rewritten to start from the origin.
func fixRelativeURL(w *workspace.Workspace, origin, url string) string {
	if !repourl.IsPath(origin) || !repourl.IsPath(url) || filepath.IsAbs(url) {
		return url
	}
	typed := filepath.Join(w.Cwd, url)
	_, asURL := os.Stat(filepath.Join(origin, url))
	_, asPath := os.Stat(typed)
	respelt, err := filepath.Rel(origin, typed)
	if asURL == nil || asPath != nil || err != nil {
		return url
	}
	if respelt = filepath.ToSlash(respelt); !repourl.IsRelative(respelt) {
		return "./" + respelt
	}
	return respelt
}

func checkIsNew(w *workspace.Workspace, survey *workspace.Survey, c meta.Component) error {
	for _, other := range survey.Components {
		if other.Path == c.Path {
			return refusal.New(fmt.Sprintf("%s is the path of component %q already (%s)", c.Path, other.Name, other.Config.At),
				"give another: git scmproj add "+refusal.Word(c.URL)+" PATH")
		}
		if other.Project == survey.Root && other.Name == c.Name {
			return refusal.New(fmt.Sprintf("there is a component %q already (%s)", c.Name, other.Config.At),
				"give it another name: git scmproj add "+refusal.Word(c.URL)+" "+w.PathWord(c.Path)+" --name NAME")
		}
	}
	return nil
}
