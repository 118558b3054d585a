package git

import (
	"context"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

func changesSparse(m vcs.Move) bool { return !slices.Equal(m.SparseFrom, m.SparseTo) }

// A cone is the part of a tree that a sparse checkout writes out: some directories whole, and the
// files directly in those above them. The zero value is the whole tree.
type cone struct {
	whole, above map[string]bool
}

func newCone(dirs []string) cone {
	if len(dirs) == 0 {
		return cone{}
	}
	c := cone{whole: map[string]bool{}, above: map[string]bool{".": true}}
	// A subproject must stay one, and the marker lives there too.
	cleaned := []string{path.Dir(meta.Dir), path.Dir(meta.OldConfigPath)}
	for _, dir := range dirs {
		cleaned = append(cleaned, path.Clean(strings.Trim(dir, "/")))
	}
	slices.Sort(cleaned)
	for _, dir := range cleaned {
		if dir == "." {
			return cone{}
		}
		if c.isInWhole(dir) {
			continue
		}
		c.whole[dir] = true
		for parent := path.Dir(dir); !c.above[parent]; parent = path.Dir(parent) {
			c.above[parent] = true
		}
	}
	return c
}

func (c cone) isInWhole(name string) bool {
	for ; name != "."; name = path.Dir(name) {
		if c.whole[name] {
			return true
		}
	}
	return false
}

func (c cone) holds(file string) bool {
	return c.whole == nil || c.above[path.Dir(file)] || c.isInWhole(path.Dir(file))
}

// patterns returns the lines that git sparse-checkout would write.
func (c cone) patterns() []string {
	if c.whole == nil {
		return []string{"/*"}
	}
	lines := []string{"/*", "!/*/"}
	for _, dir := range slices.Sorted(maps.Keys(c.above)) {
		if dir != "." {
			lines = append(lines, "/"+escapePattern(dir+"/"), "!/"+escapePattern(dir+"/")+"*/")
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(c.whole)) {
		lines = append(lines, "/"+escapePattern(dir+"/"))
	}
	return lines
}

// withSparse sets the sparse directories, and calls write to bring the tree in line. We do not use
// git sparse-checkout, which deletes the ignored files, and so the components, in a directory
// that leaves the cone.
func (r *Repository) withSparse(ctx context.Context, dirs []string, write func() error) error {
	if err := files.Replace(r.own("info/sparse-checkout"), joinLines(newCone(dirs).patterns()), 0o666); err != nil {
		return err
	}
	if err := r.switchSparse(ctx, true); err != nil {
		return err
	}
	// Other worktrees may go by the same setting, and the patterns now hold every file.
	if err := write(); err != nil || len(dirs) > 0 || len(r.worktreeNames()) > 0 {
		return err
	}
	return r.switchSparse(ctx, false)
}

func (r *Repository) switchSparse(ctx context.Context, on bool) error {
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	scope := "--local"
	if config.Bool("extensions.worktreeConfig", false) {
		scope = "--worktree"
	}
	for _, key := range []string{"core.sparseCheckoutCone", "core.sparseCheckout"} {
		if config.Bool(key, false) == on {
			continue
		}
		if _, err := r.run(ctx, "config", scope, key, strconv.FormatBool(on)); err != nil {
			return err
		}
	}
	return nil
}
