package engine

import (
	"context"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// mark writes the membership marker, or removes it from a tree that is no component any more.
func (w *Writer) mark(ctx context.Context, repo vcs.Repository, setup *repoSetup) error {
	name := relpath.OnDisk(repo.Dir(), meta.LocalPath)
	if holdsJust(name, "[member]\nproject = "+setup.member.Project+"\nname = "+setup.member.Name+"\n") {
		return nil
	}
	data, err := textfile.ReadBytes(name)
	if local, parseErr := meta.ParseLocal(name, data); err == nil && (parseErr != nil || local.Member == setup.member) {
		return nil
	}
	if free, err := w.mayWriteLocal(ctx, repo, err == nil); !free {
		return err
	}
	tree := files.Door{Root: repo.Dir()}
	if setup.member == (meta.Member{}) {
		if len(setup.exclude) == 0 && isOnlyMarker(name) && tree.Remove(meta.LocalPath) == nil {
			tree.PruneAbove(meta.LocalPath)
		}
		return nil
	}
	editor, err := meta.Edit(name, data)
	if err != nil {
		return err
	}
	member := meta.Section{Kind: "member"}
	if err := editor.Set(member, "project", setup.member.Project); err != nil {
		return err
	}
	if err := editor.Set(member, "name", setup.member.Name); err != nil {
		return err
	}
	return tree.Replace(meta.LocalPath, editor.Bytes(), 0o666)
}

// holdsJust reports whether a file holds exactly text. It spares each checkout parsing every marker.
func holdsJust(name, text string) bool {
	if info, err := os.Lstat(name); err != nil || info.Size() != int64(len(text)) {
		return false
	}
	data, err := files.ReadUnlinked(name)
	return err == nil && string(data) == text
}

// mayWriteLocal is false where the local file is versioned, or the way to it is a link or a file.
func (w *Writer) mayWriteLocal(ctx context.Context, repo vcs.Repository, exists bool) (bool, error) {
	for prefix := range relpath.Prefixes(meta.LocalPath) {
		info, err := os.Lstat(relpath.OnDisk(repo.Dir(), prefix))
		if err != nil {
			break
		}
		asExpected := info.IsDir()
		if prefix == meta.LocalPath {
			asExpected = exists && info.Mode().IsRegular()
		}
		if !asExpected {
			return false, nil
		}
	}
	if !exists {
		return true, nil
	}
	versioned, err := w.View(repo.Dir(), repo).Brings(ctx, meta.LocalPath)
	return !versioned && err == nil, err
}

// isOnlyMarker reports whether a local file holds nothing that the user wrote.
func isOnlyMarker(name string) bool {
	data, err := textfile.ReadBytes(name)
	if err != nil {
		return false
	}
	editor, err := meta.Edit(name, data)
	if err != nil {
		return false
	}
	editor.Remove(meta.Section{Kind: "member"})
	return len(data) > 0 && strings.TrimSpace(string(editor.Bytes())) == ""
}
