package git

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// An indexFile is the tree's own index, or a temporary one of ours. git runs no hook for what we do to it.
type indexFile struct {
	repo *Repository
	// name is "" for the tree's own.
	name string
	// options come before each of git's verbs.
	options []string
}

func (r *Repository) ownIndex() indexFile { return indexFile{repo: r} }

// withIndexOf calls use with a temporary index that has the files of rev, or for "" none. Its name is fixed, so that
// the next use clears away what a killed one left.
func (r *Repository) withIndexOf(ctx context.Context, rev vcs.Revision, use func(indexFile) error) error {
	index := indexFile{repo: r, name: r.own("scmproj-index")}
	discard := func() { _, _ = os.Remove(index.name), os.Remove(index.name+".lock") }
	discard()
	defer discard()
	return index.fillAndUse(ctx, rev, use)
}

// withPrivateIndexOf is withIndexOf for a command that only reads, and so holds no lock. The index lies outside the repository.
func (r *Repository) withPrivateIndexOf(ctx context.Context, rev vcs.Revision, options []string, use func(indexFile) error) error {
	dir, err := os.MkdirTemp("", "git-scmproj-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	plain := []string{"-c", "core.splitIndex=false", "-c", "core.fsmonitor=", "-c", "index.sparse=false", "-c", "submodule.recurse=false"}
	return indexFile{repo: r, name: filepath.Join(dir, "index"), options: append(plain, options...)}.fillAndUse(ctx, rev, use)
}

func (i indexFile) fillAndUse(ctx context.Context, rev vcs.Revision, use func(indexFile) error) error {
	if rev != "" {
		if _, err := i.run(ctx, nil, "read-tree", string(rev)); err != nil {
			return err
		}
	}
	return use(i)
}

func (i indexFile) call(input []byte, args ...string) call {
	c := call{Args: slices.Concat(i.options, args), Stdin: input}
	if i.name != "" {
		c.Env = []string{"GIT_INDEX_FILE=" + i.name}
	}
	return c
}

func (i indexFile) run(ctx context.Context, input []byte, args ...string) (string, error) {
	return i.repo.unhooked().text(ctx, i.call(input, args...))
}

// set makes the index hold these versions.
func (i indexFile) set(ctx context.Context, versions map[string]version) error {
	if len(versions) == 0 {
		return nil
	}
	config, err := i.repo.OwnSettings(ctx)
	if err != nil {
		return err
	}
	// Removals come first, so that a file can take a directory's place.
	var removed, added []string
	for path, v := range versions {
		if v.ID == "" {
			removed = append(removed, removalOf(path, config))
		} else {
			added = append(added, v.Mode.String()+" "+string(v.ID)+"\t"+path)
		}
	}
	return i.update(ctx, append(removed, added...))
}

// update takes the records of git update-index --index-info.
func (i indexFile) update(ctx context.Context, records []string) error {
	if len(records) == 0 {
		return nil
	}
	_, err := i.run(ctx, joinNUL(records), "update-index", "-z", "--index-info")
	return err
}

// writeTree downloads none of the files that a partial clone lacks.
func (i indexFile) writeTree(ctx context.Context) (vcs.Revision, error) {
	tree, err := i.run(ctx, nil, "write-tree", "--missing-ok")
	return vcs.Revision(tree), err
}

// commit is commitForUs with the files of the index.
func (i indexFile) commit(ctx context.Context, message string, parents ...vcs.Revision) (vcs.Revision, error) {
	tree, err := i.writeTree(ctx)
	if err != nil {
		return "", err
	}
	return i.repo.commitForUs(ctx, tree, message, parents...)
}

// removalOf returns the record for update that takes every stage of path out.
func removalOf(path string, config gitconfig.Config) string {
	return "0 " + strings.Repeat("00", idSize(config)) + "\t" + path
}

// restage makes each edit whose path is staged as the edit expects. Of two for one path the first counts.
func (r *Repository) restage(ctx context.Context, edits []vcs.Edit) error {
	config, err := r.OwnSettings(ctx)
	if err != nil {
		return err
	}
	index, err := r.index(ctx)
	if err != nil {
		return err
	}
	var removed, added []string
	changed := map[string]marks{}
	for _, edit := range edits {
		path := string(edit.Name)
		now := describeEntries(index.Find(path))
		// Marking takes a second step, which may not have run.
		isHalfDone := len(now) == 0 && string(edit.To) == intentToAdd
		if _, isChanged := changed[path]; isChanged || !bytes.Equal(now, edit.From) && !isHalfDone {
			continue
		}
		removed, changed[path] = append(removed, removalOf(path, config)), marks{}
		for line := range strings.Lines(string(edit.To)) {
			if line == intentToAdd {
				changed[path] = marks{inIndex: []string{intentToAdd}}
			} else {
				added = append(added, strings.TrimSpace(line)+"\t"+path)
			}
		}
	}
	if err := r.ownIndex().update(ctx, append(removed, added...)); err != nil {
		return err
	}
	return r.setMarks(ctx, changed)
}
