package git

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitscan"
)

// Clone makes a repository in dir, with its tree at spec.
func (s *System) Clone(ctx context.Context, dir string, from vcs.Source, spec, prefer string) (vcs.Repository, error) {
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return nil, &os.PathError{Op: "clone into", Path: dir, Err: os.ErrExist}
	}
	r, rev, err := s.download(ctx, dir, from, spec)
	missing := error(nil)
	if isUnknown(err) && r != nil {
		missing = err
		rev, err = r.ref(ctx, "HEAD")
	}
	if err == nil && rev != "" {
		err = r.firstCheckOut(ctx, vcs.Goal{Revision: rev, Source: from, Prefer: prefer})
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	return r, missing
}

// CloneTemp makes a clone with no files, and finds spec in it.
func (s *System) CloneTemp(ctx context.Context, from vcs.Source, spec string) (*vcs.TempClone, error) {
	var rev vcs.Revision
	r, tempDir, err := s.inTempDir(func(dir string) (r *Repository, err error) {
		r, rev, err = s.download(ctx, dir, from, spec)
		return r, err
	})
	if r == nil {
		return nil, err
	}
	return &vcs.TempClone{Repo: r, Revision: rev, TempDir: tempDir}, err
}

// inTempDir calls clone with a new directory beside the cache, where the cache's packs can be linked
// and gc finds what a killed command left. Unless the repository is nil, the caller removes tempDir.
func (s *System) inTempDir(clone func(dir string) (*Repository, error)) (r *Repository, tempDir string, err error) {
	if tempDir, err = s.cache().Scratch(); err != nil {
		return nil, "", err
	}
	if r, err = clone(filepath.Join(tempDir, scratchName)); r == nil {
		_ = os.RemoveAll(tempDir)
	}
	return r, tempDir, err
}

// download makes a repository with no files yet, and finds spec in it.
func (s *System) download(ctx context.Context, dir string, from vcs.Source, spec string) (*Repository, vcs.Revision, error) {
	c := s.asCloneOf(ctx, from.URL, "").takeSlot(ctx, from.URL)
	defer c.Unlock()
	d := s.vaultCopyOf(ctx, from.URL)
	if r := d.clone(ctx, dir, from); r != nil {
		rev, err := d.find(ctx, c, r, from, spec)
		return r, rev, err
	}
	r, err := c.clone(ctx, dir, from, c.suffices(from, spec))
	if err = d.explain(err); err != nil {
		return nil, "", err
	}
	rev, err := r.find(ctx, from, spec)
	if isUnknown(err) {
		f := newFetcher(r, s.newOrigin(ctx, from.URL), from)
		// A clone has only branches and tags.
		_, lacksFollowed := r.Tip(ctx, from)
		f.hasBranch = lacksFollowed == nil || followsDefault(from)
		rev, err = f.getThrough(ctx, c, spec)
	}
	c.remember(ctx, r)
	return r, rev, err
}

// cloneFrom runs git clone. If the remote lacks the followed branch, it takes the default one.
func (s site) cloneFrom(ctx context.Context, dir string, from vcs.Source, more ...string) (*Repository, error) {
	args := append([]string{"clone", "--progress", "--no-checkout", "--origin", s.system.newOrigin(ctx, from.URL).name}, more...)
	config, _ := s.settings(ctx)
	isPlain := s.system.skeleton(ctx, dir).isPlain
	if isPlain {
		args = append(args, "--template=")
	}
	if from.Depth > 0 {
		args = append(args, "--no-local", "--depth="+strconv.Itoa(from.Depth))
	}
	if from.Filter != "" {
		args = append(args, "--no-local", "--filter="+from.Filter)
	}
	clone := func(options ...string) error {
		_, err := s.transfer(ctx, transfer{
			URL: from.URL, Call: call{Args: slices.Concat(args, options, []string{"--", from.URL, dir})},
			MayRunHooks: !isPlain || len(config.Only("core.hookspath", "hook.")) > 0, Reset: func() error { return os.RemoveAll(dir) },
		})
		return err
	}
	err := gitrun.ErrNotOnRemote
	for _, branch := range branchMeanings(from.Branch) {
		if errors.Is(err, gitrun.ErrNotOnRemote) {
			err = clone("--branch=" + branch)
		}
	}
	if errors.Is(err, gitrun.ErrNotOnRemote) {
		err = clone()
	}
	if err != nil {
		return nil, err
	}
	r, err := s.system.At(dir)
	if err != nil {
		return nil, err
	}
	r.added = s.added
	return r, errors.Join(os.MkdirAll(r.own("hooks"), 0o777), r.noteClonedTags(ctx))
}

// cloneThrough is cloneFrom with the repository at standIn in the place of from.URL, which the origin gets afterwards.
// It passes over from.Filter: with one, git would ask the origin for the files.
func (s site) cloneThrough(ctx context.Context, standIn, dir string, from vcs.Source, more ...string) (*Repository, error) {
	allowed := s
	allowed.added = append(slices.Clone(s.added), fromStandIn)
	r, err := allowed.cloneFrom(ctx, dir, vcs.Source{URL: standIn, Branch: from.Branch, Depth: from.Depth}, more...)
	if err != nil {
		return nil, err
	}
	r.added = s.added
	return r, r.setConfig(ctx, "remote."+r.OriginName(ctx)+".url", from.URL)
}

func (r *Repository) firstCheckOut(ctx context.Context, goal vcs.Goal) error {
	if report := vcs.Progress(ctx); report != nil {
		report(vcs.Transfer{Phase: "checking out"})
	}
	m, err := r.startMove(ctx, goal.Revision)
	if err != nil {
		return err
	}
	if err := r.system.vaultCopyOf(ctx, goal.Source.URL).readyLargeFiles(ctx, r, goal.Revision, goal.Source.Sparse); err != nil {
		return err
	}
	m.SparseTo, goal.Source.URL = goal.Source.Sparse, ""
	if err := r.chooseBranch(ctx, goal, &m); err != nil {
		return err
	}
	if err := r.switchTree(ctx, m, true); err != nil {
		return err
	}
	if config, err := r.config(ctx); err == nil && r.system.options.Places.IsAside(r.dir) && !r.hasHook(config) {
		gitscan.Settle(r.own("index"))
	}
	return r.fillSubmodules(ctx, func(path string) bool { return wantsSubmodule(goal.Source.Submodules, path) })
}

// find looks for spec, or for the followed branch, in a new clone.
func (r *Repository) find(ctx context.Context, from vcs.Source, spec string) (rev vcs.Revision, err error) {
	if spec == "" {
		rev, err = r.Tip(ctx, vcs.Source{Branch: from.Branch, BranchOptional: from.BranchOptional})
	} else {
		rev, err = r.Resolve(ctx, spec)
	}
	if err != nil {
		return "", err
	}
	return rev, r.writeNewRef(ctx, fetchedRefs+string(rev), rev)
}
