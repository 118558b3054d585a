package importer

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/convert/source"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// A Finder settles which file is read, and which directory becomes, or is, the project.
type Finder struct {
	Git *git.System
	// Cwd is absolute, and Open returns the project around it.
	Cwd  string
	Open func(context.Context) (*workspace.Workspace, error)
	// Input is read for the word "-".
	Input io.Reader
}

// Locate completes a request from the word that the user gave: a file, a directory, "-" or nothing.
func (f Finder) Locate(ctx context.Context, word string, request *source.Request) (err error) {
	request.Cwd, request.Git = f.Cwd, f.Git
	name := files.Absolute(f.Cwd, word)
	info, statErr := os.Stat(name)
	switch {
	case word == "":
		if request.File, request.Root, err = source.Search(f.Cwd, request.Format); err != nil && request.Format == "" {
			if request.File = f.importedBefore(ctx); request.File != "" {
				err = nil
			}
		}
	case word == "-":
		request.Data, err = io.ReadAll(io.LimitReader(f.Input, meta.MaxFileSize+1))
	case statErr != nil && strings.Contains(word, "://"):
		return refusal.New("import reads a file, and downloads none", "download it first, or: curl -fsSL "+refusal.Word(word)+" | git scmproj import -")
	case statErr == nil && info.IsDir():
		request.File, err = source.In(name, request.Format)
	case statErr == nil && info.Mode()&os.ModeNamedPipe != 0:
		request.Data, err = readPipe(name)
	default:
		request.File = name
	}
	if err == nil && request.Root == "" {
		request.Root, err = f.root(ctx, request.File)
	}
	return err
}

// importedBefore returns the manifest that the project was imported from, if that is one file, and is still in it.
func (f Finder) importedBefore(ctx context.Context) string {
	w, err := f.Open(ctx)
	if err != nil {
		return ""
	}
	configPath := workspace.ConfigPathIn(w.Dir)
	config, _ := w.ReadFile(ctx, configPath)
	project, err := workspace.ParseProject(configPath, config, nil)
	if err != nil || len(project.Imports) != 1 {
		return ""
	}
	name, err := vet.Path(project.Imports[0])
	if file := filepath.Join(w.Dir, name); err == nil && files.Exists(file) {
		return file
	}
	return ""
}

// readPipe reads what a shell gives for <(COMMAND).
func readPipe(name string) ([]byte, error) {
	pipe, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer pipe.Close()
	return io.ReadAll(io.LimitReader(pipe, meta.MaxFileSize+1))
}

// root is the repository whose .gitmodules is named from inside it, or the nearest project, or Cwd.
func (f Finder) root(ctx context.Context, file string) (string, error) {
	if filepath.Base(file) == gitmodules.FileName {
		if inside, err := filepath.Rel(filepath.Dir(file), f.Cwd); err == nil && filepath.IsLocal(inside) {
			if _, err := f.Git.At(filepath.Dir(file)); err == nil {
				return filepath.Dir(file), nil
			}
		}
	}
	w, err := f.Open(ctx)
	if errors.Is(err, workspace.ErrNoProject) {
		return f.Cwd, nil
	}
	if err != nil {
		return "", err
	}
	return w.Dir, nil
}
