package source

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// A RevisionTree is a convert.Tree in a commit. It lives for one reading of a manifest, whose context it holds.
type RevisionTree struct {
	ctx      context.Context
	repo     *git.Repository
	revision vcs.Revision
	label    string
	// onRead, if set, hears the name in messages of each file that is read.
	onRead func(name string)
}

// NewRevisionTree returns the files of a manifest's project at a revision.
func NewRevisionTree(ctx context.Context, project convert.Entry, repo *git.Repository, revision vcs.Revision) *RevisionTree {
	return &RevisionTree{ctx: ctx, repo: repo, revision: revision, label: labelOf(project)}
}

func labelOf(project convert.Entry) string {
	return project.Name + "@" + cmp.Or(project.Pin.Short(), project.Branch) + ":"
}

// ReadFile implements convert.Tree.
func (t *RevisionTree) ReadFile(name string) (convert.File, error) {
	data, err := t.repo.ReadFile(t.ctx, t.revision, name)
	if t.onRead != nil {
		t.onRead(t.label + name)
	}
	return convert.File{Name: t.label + name, Data: data}, err
}

// List implements convert.Tree.
func (t *RevisionTree) List(name string) ([]string, error) {
	return t.repo.ListDir(t.ctx, t.revision, name)
}
