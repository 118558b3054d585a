package engine

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// warnOfPointers tells of the LFS files that were left without content in the tree at path, and that its move does not write.
func (p *planner) warnOfPointers(ctx context.Context, n *node, path string) {
	if p.downloadOnly || p.request.FilesOnly || n.tree.repo == nil {
		return
	}
	list := n.tree.repo.Pointers
	if n.project != nil && n.project.Kind == workspace.Submodules {
		// Its submodules are components, and each tells of its own.
		list = vcs.SuperprojectOf(n.tree.repo).OwnPointers
	}
	pointers, _ := list(ctx)
	pointers = slices.DeleteFunc(pointers, func(pointer vcs.Pointer) bool {
		_, isWritten := n.impact.Changed[pointer.Path]
		_, submoduleMoves := n.impact.Changed[pointer.Submodule]
		return isWritten || submoduleMoves
	})
	if len(pointers) > 0 {
		problem, next := vcs.SayPointers(p.FromCwd(path), pointers)
		p.reader.Note(path + ": " + problem + "\n" + next)
	}
}
