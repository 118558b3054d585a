package app

import (
	"context"
	"errors"
	"maps"
	"strings"

	"github.com/scmproj/git-scmproj/internal/command/archive"
	"github.com/scmproj/git-scmproj/internal/convert/spdx"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A rootCommit is a commit of the root, with the components at its pins. Close its contents after use.
type rootCommit struct {
	survey   *workspace.Survey
	root     *git.Repository
	commit   git.StoredCommit
	contents *workspace.Contents
}

func (a *App) openRootCommit(ctx context.Context, command, revision string) (*rootCommit, error) {
	w, survey, err := a.Load(ctx)
	if err != nil {
		return nil, err
	}
	root, isGit := git.From(w.Repo)
	if !isGit {
		return nil, refusal.New(command+" reads a commit of git, and this project's root is no git repository", "it works once the project is committed in a git repository of its own")
	}
	id, err := root.Lookup(ctx, revision)
	if errors.Is(err, vcs.ErrUnknownRevision) {
		return nil, refusal.New("the root has no commit "+vet.Quote(revision), "commit first, or get what others have: git fetch --tags")
	} else if err != nil {
		return nil, err
	}
	c := &rootCommit{survey: survey, root: root}
	if c.commit, err = root.StoredCommit(ctx, id); err != nil {
		return nil, err
	}
	if c.contents, err = survey.ContentsAt(ctx, a.Selection, id); err != nil {
		return nil, err
	}
	if revision == "HEAD" && (c.contents.Root == nil || !maps.Equal(c.contents.Root.Pins, survey.Root.Pins)) {
		a.warn("the project's files or pins are not all committed, and " + command + " takes those of HEAD\nto see what differs: git scmproj status")
	}
	return c, nil
}

// Archive writes a revision of the root, with all its components, into one file.
func (a *App) Archive(ctx context.Context, revision string, options archive.Options) (*archive.Result, error) {
	c, err := a.openRootCommit(ctx, "archive", revision)
	if err != nil {
		return nil, err
	}
	defer c.contents.Close()
	options.DryRun = a.DryRun
	return archive.Write(ctx, c.survey.Workspace, c.contents, c.commit, options)
}

// ExportSPDX returns the bill of materials of a revision of the root.
func (a *App) ExportSPDX(ctx context.Context, revision string) ([]byte, error) {
	c, err := a.openRootCommit(ctx, "export --to spdx", revision)
	if err != nil {
		return nil, err
	}
	defer c.contents.Close()
	tag := strings.TrimPrefix(revision, "refs/tags/")
	if target, _ := c.root.TagTarget(ctx, tag); target != c.commit.ID {
		tag = ""
	}
	return spdx.Export(ctx, c.contents, c.commit, tag)
}
