package git

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// A crossing is a join in which one side converted the project, and the other changed which submodules there are.
type crossing struct {
	// was and now are those of the base, and of the side that changed them.
	was, now vcs.SubmoduleList
	// converted is the other side, and config its project.cfg.
	converted vcs.Revision
	config    []byte
}

// crossingOf returns nil for any other join.
func (r *Repository) crossingOf(ctx context.Context, j vcs.Join, base, this, other vcs.Revision) (c *crossing, err error) {
	if !j.Gitlinks || j.CarrySubmodules == nil || base == "" {
		return nil, nil
	}
	read := func(rev vcs.Revision, file string) []byte {
		data, failure := r.ReadFile(ctx, rev, file)
		if failure != nil && !errors.Is(failure, fs.ErrNotExist) {
			err = failure
		}
		return data
	}
	if read(this, meta.ConfigPath) == nil {
		this, other = other, this
	}
	c = &crossing{converted: this, config: read(this, meta.ConfigPath)}
	if c.config == nil || read(base, meta.ConfigPath) != nil || read(other, meta.ConfigPath) != nil {
		return nil, err
	}
	list := func(rev vcs.Revision) vcs.SubmoduleList {
		listed := vcs.SubmoduleList{Text: read(rev, gitmodulesFile)}
		links, failure := r.Gitlinks(ctx, rev)
		if listed.Text != nil {
			err = cmp.Or(err, failure)
		}
		for _, link := range links {
			listed.Paths = append(listed.Paths, link.Path)
		}
		return listed
	}
	if c.was, c.now = list(base), list(other); c.was.Text == nil || bytes.Equal(c.was.Text, c.now.Text) && slices.Equal(c.was.Paths, c.now.Paths) {
		return nil, err
	}
	return c, err
}

// crossedFiles are those that stageCrossing settles. git may take one for the other, renamed.
var crossedFiles = []string{gitmodulesFile, meta.ConfigPath}

// stageCrossing adds to versions a project.cfg with the changes to .gitmodules, and takes the submodules out.
func (r *Repository) stageCrossing(ctx context.Context, j vcs.Join, sides *pinSides, versions map[string]version) error {
	c := sides.crossing
	config, err := j.CarrySubmodules(c.was, c.now, c.config)
	if err != nil {
		return err
	}
	kept, err := r.treeDiff(ctx, "", c.converted)
	if err != nil {
		return err
	}
	for _, link := range sides.links {
		if staged, _ := r.stagedGitlinks(ctx, []string{link.Path}); staged[link.Path] != "" && !isSubmodule(kept[link.Path].To) {
			versions[link.Path] = version{}
		}
	}
	versions[gitmodulesFile] = kept[gitmodulesFile].To
	if versions[meta.ConfigPath], err = r.asRegularFile(ctx, config); err != nil {
		return err
	}
	// What the conflict left on disk would be in the way of the next commit.
	return r.door().RemoveAll(gitmodulesFile)
}
