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

// A shipment is a commit of the root, with all that it stands for. Close its contents after use.
type shipment struct {
	survey   *workspace.Survey
	root     *git.Repository
	commit   git.StoredCommit
	contents *workspace.Contents
}

func (a *App) openShipment(ctx context.Context, command, revision string) (*shipment, error) {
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
	s := &shipment{survey: survey, root: root}
	if s.commit, err = root.StoredCommit(ctx, id); err != nil {
		return nil, err
	}
	if s.contents, err = survey.ContentsAt(ctx, a.Selection, id); err != nil {
		return nil, err
	}
	if revision == "HEAD" && (s.contents.Root == nil || !maps.Equal(s.contents.Root.Pins, survey.Root.Pins)) {
		a.warn("the project's files or pins are not all committed, and " + command + " takes those of HEAD\nto see what differs: git scmproj status")
	}
	return s, nil
}

// Archive writes a revision of the root, with all its components, into one file.
func (a *App) Archive(ctx context.Context, revision string, options archive.Options) (*archive.Result, error) {
	s, err := a.openShipment(ctx, "archive", revision)
	if err != nil {
		return nil, err
	}
	defer s.contents.Close()
	options.DryRun = a.DryRun
	return archive.Write(ctx, s.survey.Workspace, s.contents, s.commit, options)
}

// ExportSPDX returns the bill of materials of a revision of the root.
func (a *App) ExportSPDX(ctx context.Context, revision string) ([]byte, error) {
	s, err := a.openShipment(ctx, "export --to spdx", revision)
	if err != nil {
		return nil, err
	}
	defer s.contents.Close()
	tag := strings.TrimPrefix(revision, "refs/tags/")
	if target, _ := s.root.TagTarget(ctx, tag); target != s.commit.ID {
		tag = ""
	}
	return spdx.Export(ctx, s.contents, s.commit, tag)
}
