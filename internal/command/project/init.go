package project

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"syscall"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// Start returns the workspace for Init at dir. It makes dir a git repository, unless that is a repository
// or a project already.
func Start(ctx context.Context, env workspace.Env, dir string, dryRun bool) (*workspace.Workspace, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() || errors.Is(err, syscall.ENOTDIR) {
		return nil, refusal.New("a file is in the way of the directory "+dir, "move it away, or name another directory")
	}
	if !dryRun {
		if err := (files.Door{Root: dir}).MkdirAll("."); err != nil {
			return nil, err
		}
	}
	if _, err := env.Systems.Open(dir); vcs.IsNoRepository(err) && workspace.ConfigPathIn(dir) == "" && !dryRun {
		if _, err := env.Systems[0].Init(ctx, dir); err != nil {
			return nil, err
		}
	}
	return workspace.OpenAt(ctx, env, dir)
}

// Init makes the root a project. With scan it adds and pins the clones that it finds below, in a
// project that exists too.
func Init(ctx context.Context, w *engine.Writer, scan, dryRun bool) (*engine.Result, error) {
	configPath := workspace.ConfigPathIn(w.Dir)
	if configPath != "" && !scan {
		return nil, refusal.New("this is a project already: it has "+configPath,
			"add a component: git scmproj add URL\nor add the clones below: git scmproj init --scan")
	}
	request := engine.Request{DryRun: dryRun, Files: map[string][]byte{}}
	if configPath == "" {
		configPath = meta.ConfigPath
		if err := StartFiles(ctx, w.Workspace, request.Files); err != nil {
			return nil, err
		}
	}
	if scan {
		if err := addFoundClones(ctx, w.Workspace, configPath, &request); err != nil {
			return nil, err
		}
	}
	request.FilesOnly = len(request.Only) == 0
	return w.Run(ctx, request)
}

// StartFiles adds the meta files of an empty project to files.
func StartFiles(ctx context.Context, w *workspace.Workspace, files map[string][]byte) error {
	config, err := meta.Edit(meta.ConfigPath, nil)
	if err != nil {
		return err
	}
	if err := config.Set(meta.Section{Kind: "project"}, "name", filepath.Base(w.Dir)); err != nil {
		return err
	}
	files[meta.ConfigPath] = config.Bytes()
	pins, err := w.ReadFile(ctx, meta.SnapshotPath)
	if err != nil {
		return err
	}
	if pins == nil {
		files[meta.SnapshotPath] = []byte{}
	}
	// Bazaar has no exclude file of a tree's own, and "brz add" would version the local file.
	if w.Repo != nil && w.Repo.Kind() == meta.Bazaar {
		ignored, err := w.ReadFile(ctx, bzr.IgnoreFile)
		if err != nil {
			return err
		}
		files[bzr.IgnoreFile] = []byte(bzr.IgnoreLocal(string(ignored)))
	}
	return nil
}
