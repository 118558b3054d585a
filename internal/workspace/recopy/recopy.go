package recopy

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Line is the commits to copy, and what to change in them.
type Line struct {
	Repo *git.Repository
	// Commits are newest first, and not empty.
	Commits []vcs.Commit
	// Project is nil for a repository that is none. Otherwise Pin returns what a commit is to pin in place of pin, or "".
	Project   *workspace.Project
	Pin       func(commit vcs.Revision, name string, pin vcs.Revision) vcs.Revision
	Revisions *workspace.RevisionReader
	// Messages holds those that change, by commit.
	Messages map[vcs.Revision]string
}

// Copies holds the copy of each commit that needed one.
type Copies map[vcs.Revision]vcs.Revision

// Of returns what stands for a commit now.
func (c Copies) Of(commit vcs.Revision) vcs.Revision { return cmp.Or(c[commit], commit) }

// Copy copies the commits that change, and those after them.
func (l Line) Copy(ctx context.Context) (Copies, error) {
	oldest := git.Node{Commit: l.Commits[len(l.Commits)-1]}
	later, err := l.Repo.Lineage(ctx, l.Commits[0].Revision, oldest.Revision)
	if err == nil {
		oldest.Parents, err = l.Repo.Parents(ctx, oldest.Revision)
	}
	if err != nil {
		return nil, err
	}
	copies := Copies{}
	for _, commit := range append([]git.Node{oldest}, later...) {
		if !vcs.Lists(l.Commits, commit.Revision) {
			continue
		}
		parents := slices.Clone(commit.Parents)
		for i, parent := range parents {
			parents[i] = copies.Of(parent)
		}
		copied, err := l.copyCommit(ctx, commit, parents)
		if err != nil {
			return nil, err
		}
		if copied != commit.Revision {
			copies[commit.Revision] = copied
		}
	}
	return copies, nil
}

// copyCommit returns the commit itself if it needs no change.
func (l Line) copyCommit(ctx context.Context, commit git.Node, parents []vcs.Revision) (vcs.Revision, error) {
	pins, err := l.pinsAt(ctx, commit.Revision)
	if err != nil {
		return "", err
	}
	mended := maps.Clone(pins)
	for name, pin := range pins {
		mended[name] = cmp.Or(l.Pin(commit.Revision, name, pin), pin)
	}
	message, files := l.Messages[commit.Revision], commit.Revision
	if message == "" && maps.Equal(pins, mended) && slices.Equal(parents, commit.Parents) {
		return commit.Revision, nil
	}
	if message == "" {
		message, err = l.Repo.Message(ctx, commit.Revision)
	}
	if err == nil && !maps.Equal(pins, mended) {
		files, err = l.filesWith(ctx, commit.Revision, mended)
	}
	if err != nil {
		return "", err
	}
	if l.Project != nil {
		before, _ := l.Repo.ReadFile(ctx, cmp.Or(parents...), meta.SnapshotPath)
		message = pinlist.Rewrite(message, before, snapshot.Format(mended, l.Project.Config.SnapshotStyle))
	}
	return l.Repo.CopyCommit(ctx, commit.Revision, files, message, parents)
}

func (l Line) pinsAt(ctx context.Context, commit vcs.Revision) (snapshot.Pins, error) {
	switch {
	case l.Project == nil:
		return nil, nil
	case l.Project.Kind == workspace.Manifest:
		return l.Project.Store.At(ctx, l.Project, commit)
	}
	return workspace.PinsAt(ctx, l.Repo, commit)
}

// filesWith returns the tree of a commit with the mended pins.
func (l Line) filesWith(ctx context.Context, commit vcs.Revision, mended snapshot.Pins) (files vcs.Revision, err error) {
	project := l.Project
	if project.Kind == workspace.Manifest {
		// Where a manifest has each id depends on the commit.
		if project, err = l.Revisions.Project(ctx, project.Owner, l.Repo, commit); project == nil {
			return commit, err
		}
	}
	return FilesWithPins(ctx, l.Repo, project, commit, mended)
}

// FilesWithPins returns the tree of a commit with other pins. project is what that commit holds, and may be of any kind.
func FilesWithPins(ctx context.Context, repo *git.Repository, project *workspace.Project, commit vcs.Revision, pins snapshot.Pins) (vcs.Revision, error) {
	if project.Kind != workspace.Manifest {
		return repo.FilesWithPins(ctx, commit, pins, project.Config.SnapshotStyle)
	}
	rewrites, err := project.Store.Rewrite(project, pins)
	files := commit
	for i := 0; i < len(rewrites) && err == nil; i++ {
		files, err = repo.FilesWith(ctx, files, relpath.Between(project.RepoPath, rewrites[i].Path), rewrites[i].New)
	}
	return files, err
}
