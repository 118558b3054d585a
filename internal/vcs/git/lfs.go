package git

import (
	"cmp"
	"context"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// An LFSFile is a file whose content git-lfs keeps apart from the commits.
type LFSFile struct {
	Path string
	// IsHere is set if this repository has the content.
	IsHere bool
	lfsPointer
}

// An lfsPointer is what a commit holds in the place of such a file.
type lfsPointer struct {
	oid  lfsID
	size int64
}

// An lfsID is the SHA-256 of an LFS object.
type lfsID string

const lfsIDLength = 64

// in returns where a store of git-lfs keeps the object.
func (id lfsID) in(store string) string {
	return filepath.Join(store, "objects", string(id[:2]), string(id[2:4]), string(id))
}

// lfsStore returns the directory in which git-lfs keeps this repository's objects.
func (r *Repository) lfsStore(config gitconfig.Config) string {
	store := cmp.Or(config.Get("lfs.storage"), "lfs")
	if filepath.IsAbs(store) {
		return store
	}
	return r.shared(store)
}

// lfsFilter returns the commands with which git has git-lfs write files, or "".
func lfsFilter(config gitconfig.Config) string {
	return config.Get("filter.lfs.process") + config.Get("filter.lfs.smudge")
}

func hasLFSFilter(config gitconfig.Config) bool { return lfsFilter(config) != "" }

// namesLFSFilter reports whether the text of a .gitattributes gives any file to git-lfs.
func namesLFSFilter(attributes []byte) bool {
	return strings.Contains(string(attributes), "filter=lfs")
}

// hasLFSProgram looks where git would: on the PATH, and among git's own programs.
func (r *Repository) hasLFSProgram(ctx context.Context) bool {
	if _, err := r.system.runner.Find("git-lfs"); err == nil {
		return true
	}
	_, err := r.run(ctx, "lfs", "version")
	return err == nil
}

// usesLFS reports whether git-lfs has worked in this repository, and has not been taken off the machine since.
func (r *Repository) usesLFS(ctx context.Context) (bool, error) {
	config, err := r.config(ctx)
	return err == nil && files.Exists(r.lfsStore(config)) && (hasLFSFilter(config) || r.hasLFSProgram(ctx)), err
}

// lfsFiles lists the files that a checkout of rev would ask git-lfs for, in path order.
func (r *Repository) lfsFiles(ctx context.Context, config gitconfig.Config, rev vcs.Revision) ([]LFSFile, error) {
	tree, err := r.treeDiff(ctx, "", rev)
	if err != nil {
		return nil, err
	}
	maps.DeleteFunc(tree, func(_ string, d difference) bool { return !isBlob(d.To) })
	// The rule may also stand in the user's own attributes, and then git-lfs has made a store.
	if !files.Exists(r.lfsStore(config)) {
		if mentions, err := r.mentionsLFS(ctx, tree); !mentions {
			return nil, err
		}
	}
	all := make(map[string]vcs.Revision, len(tree))
	for name, d := range tree {
		all[name] = d.To.ID
	}
	return r.lfsFilesAmong(ctx, config, rev, all)
}

// lfsFilesAmong is lfsFiles for some of the blobs of rev, given by path.
func (r *Repository) lfsFilesAmong(ctx context.Context, config gitconfig.Config, rev vcs.Revision, among map[string]vcs.Revision) ([]LFSFile, error) {
	paths, err := r.filteredByLFS(ctx, rev, slices.Sorted(maps.Keys(among)))
	if err != nil {
		return nil, err
	}
	blobs := make([]vcs.Revision, len(paths))
	for i, name := range paths {
		blobs[i] = among[name]
	}
	pointers, err := r.readPointers(ctx, blobs)
	var found []LFSFile
	for i, name := range paths {
		if pointer, isPointer := pointers[blobs[i]]; isPointer {
			found = append(found, LFSFile{Path: name, IsHere: files.Exists(pointer.oid.in(r.lfsStore(config))), lfsPointer: pointer})
		}
	}
	return found, err
}

// mentionsLFS reports whether one of a tree's .gitattributes names the filter. As a rule, no process.
func (r *Repository) mentionsLFS(ctx context.Context, tree map[string]difference) (bool, error) {
	for name, d := range tree {
		if path.Base(name) != attributesFile {
			continue
		}
		if rules, err := r.readBlob(ctx, d.To.ID); err != nil || namesLFSFilter(rules) {
			return err == nil, err
		}
	}
	return false, nil
}

// filteredByLFS returns those of paths to which the attributes in rev give the filter.
func (r *Repository) filteredByLFS(ctx context.Context, rev vcs.Revision, paths []string) (filtered []string, err error) {
	// Before git 2.40, attributes are read only from a tree on disk or from an index.
	err = r.withPrivateIndexOf(ctx, rev, nil, func(index indexFile) error {
		out, err := index.run(ctx, joinNUL(paths), "check-attr", "--cached", "-z", "--stdin", "filter")
		for record := range slices.Chunk(splitNUL(out), 3) {
			if record[len(record)-1] == "lfs" {
				filtered = append(filtered, record[0])
			}
		}
		return err
	})
	return filtered, err
}

// LacksLFS reports whether the tree has files for git-lfs, and git has no filter to fetch them.
func (r *Repository) LacksLFS(ctx context.Context) (bool, error) {
	config, err := r.config(ctx)
	if err != nil || hasLFSFilter(config) {
		return false, err
	}
	files, err := r.run(ctx, "ls-files", "--", ":(attr:filter=lfs)")
	return files != "", err
}

// LFSPaths lists the paths of files.
func LFSPaths(listed []LFSFile) []string {
	paths := make([]string, len(listed))
	for i, file := range listed {
		paths[i] = file.Path
	}
	return paths
}

// Size is that of the content.
func (f LFSFile) Size() int64 { return f.size }

const attributesFile = ".gitattributes"
