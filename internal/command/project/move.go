package project

import (
	"context"
	"path"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// Move gives a component another path, and moves its directory there, work and all. A path that ends
// in a slash is the directory to move it into.
func Move(ctx context.Context, w *engine.Writer, word, typed string, dryRun bool) (*engine.Result, error) {
	survey, err := w.Load(ctx, workspace.Selection{})
	if err != nil {
		return nil, err
	}
	c, err := survey.Find(word)
	if err != nil {
		return nil, err
	}
	if strings.HasSuffix(typed, "/") {
		typed += path.Base(c.Path)
	}
	newPath, err := pathIn(w.Workspace, c.Project.Dir, typed)
	if err != nil {
		return nil, err
	}
	file, err := fileWithPath(ctx, w.Workspace, c)
	if err != nil {
		return nil, err
	}
	editor, err := w.EditFile(ctx, file)
	if err != nil {
		return nil, err
	}
	if err := editor.Set(meta.ComponentSection(c.Name), "path", newPath); err != nil {
		return nil, err
	}
	return w.Run(ctx, engine.Request{
		DryRun: dryRun, Only: []workspace.ID{c.ID}, FilesOnly: c.Repo == nil, Wording: engine.Wording{TypedPath: true},
		Files:  map[string][]byte{file: editor.Bytes()},
		Target: func(*workspace.Component) engine.Target { return engine.Target{Stay: true} },
	})
}

// fileWithPath returns the meta file that decides where a component is.
func fileWithPath(ctx context.Context, w *workspace.Workspace, c *workspace.Component) (string, error) {
	localPath := path.Join(c.Project.Path, meta.LocalPath)
	if c.Config.Personal {
		return localPath, nil
	}
	local, err := w.EditFile(ctx, localPath)
	if err != nil {
		return "", err
	}
	if local.Get(meta.ComponentSection(c.Name), "path") != "" {
		name := w.WordFor(c)
		return "", refusal.New("the path of "+c.Name+" is overridden in "+w.FromCwd(localPath),
			"to move it on this machine: git scmproj override "+name+" path=PATH && git scmproj checkout\n"+
				"to move it for everyone, first: git scmproj override --unset "+name+" path")
	}
	return path.Join(c.Project.Path, c.Project.ConfigPath), nil
}

// pathIn turns a path that the user typed into one from a project's directory.
func pathIn(w *workspace.Workspace, projectDir, typed string) (string, error) {
	inside, err := filepath.Rel(projectDir, w.Absolute(typed))
	if inside = filepath.ToSlash(inside); err != nil || inside == "." || inside == ".." || strings.HasPrefix(inside, "../") {
		return "", refusal.New(typed+" is not below the project's root, "+projectDir, "give a path inside it, such as libs/NAME")
	}
	return meta.CleanPath(inside)
}
