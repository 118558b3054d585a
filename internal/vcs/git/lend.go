package git

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// Lend implements vcs.Lender. The new tree is a linked worktree, and so shares the branches, objects and settings.
func (r *Repository) Lend(ctx context.Context, dir, name string, goal vcs.Goal) (vcs.Repository, error) {
	if r.system.submodulesAreComponents && goal.Source.URL != "" {
		return r.lendCopy(ctx, dir, goal)
	}
	lent, err := r.addWorktree(ctx, dir, name, goal.Revision)
	if err != nil {
		return nil, err
	}
	if !r.system.submodulesAreComponents {
		err = r.copySubmoduleStores(ctx, lent)
	}
	if err == nil {
		err = lent.firstCheckOut(ctx, goal)
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(lent.gitDir), os.RemoveAll(dir))
	}
	return lent, nil
}

// addWorktree makes a linked worktree with no files, detached at a revision. As a rule, no process.
func (r *Repository) addWorktree(ctx context.Context, dir, name string, at vcs.Revision) (*Repository, error) {
	config, err := r.OwnSettings(ctx)
	if err != nil || r.needsGitForRefs(ctx) || config.Bool("extensions.worktreeConfig", false) {
		if _, err := r.unhooked().run(ctx, "worktree", "add", "--detach", "--no-checkout", "--", dir, string(at)); err != nil {
			return nil, err
		}
		lent, err := r.system.At(dir)
		if err != nil {
			return nil, err
		}
		// The settings may have asked for relative links, and the tree is about to be moved.
		return lent, r.system.reconnect(ctx, files.RealPath(lent.gitDir), files.RealPath(dir), true)
	}
	if err := errors.Join(os.MkdirAll(dir, 0o777), os.MkdirAll(r.shared(worktreesDir), 0o777)); err != nil {
		return nil, err
	}
	gitDir, err := r.claimWorktreeName(name)
	if err != nil {
		return nil, err
	}
	// git takes the directory for a worktree once it has a HEAD.
	if err := cmp.Or(r.system.reconnect(ctx, gitDir, files.RealPath(dir), true), writeCreating(filepath.Join(gitDir, "commondir"), "../..\n"),
		writeCreating(filepath.Join(gitDir, "HEAD"), string(at)+"\n")); err != nil {
		return nil, errors.Join(err, os.RemoveAll(gitDir))
	}
	return r.system.At(dir)
}

// claimWorktreeName makes the git directory for a new worktree. Its name is a part of refs, too.
func (r *Repository) claimWorktreeName(like string) (gitDir string, err error) {
	like = strings.Map(func(c rune) rune {
		if c < utf8.RuneSelf && (unicode.IsLetter(c) || unicode.IsDigit(c)) {
			return c
		}
		return '-'
	}, like)
	for n, name := 1, like; ; n, name = n+1, like+strconv.Itoa(n) {
		gitDir = filepath.Join(files.RealPath(r.shared(worktreesDir)), name)
		if name == scratchName {
			continue
		}
		if err := os.Mkdir(gitDir, 0o777); !errors.Is(err, fs.ErrExist) {
			return gitDir, err
		}
	}
}

// copySubmoduleStores spares a new worktree the download of its submodules, which git does not share.
func (r *Repository) copySubmoduleStores(ctx context.Context, lent *Repository) error {
	for _, store := range gitdir.OfSubmodules(r.gitDir) {
		if err := r.copyGitDir(ctx, gitdir.Dirs{Own: store, Common: store}, lent.own(pathBetween(r.gitDir, store))); err != nil {
			return err
		}
	}
	return nil
}

// lendCopy is Lend for a submodule. In a linked worktree of one, git submodule update would take the lender's tree away.
func (r *Repository) lendCopy(ctx context.Context, dir string, goal vcs.Goal) (vcs.Repository, error) {
	if err := r.copyGitDir(ctx, r.dirs(), filepath.Join(dir, ".git"), worktreesDir); err != nil {
		return nil, err
	}
	lent, err := r.system.At(dir)
	if err != nil {
		return nil, err
	}
	return lent, lent.firstCheckOut(ctx, goal)
}

// copyGitDir makes a repository with no tree, and with none of the submodules' own.
func (r *Repository) copyGitDir(ctx context.Context, from gitdir.Dirs, copied string, leftOut ...string) error {
	contents, err := from.Contents(r.dir, nil)
	if err := cmp.Or(err, os.MkdirAll(copied, 0o777)); err != nil {
		return err
	}
	leftOut = append(leftOut, modulesDir, "index")
	for _, name := range contents.Names() {
		if first, _, _ := strings.Cut(name, "/"); slices.Contains(leftOut, first) || strings.HasSuffix(name, ".lock") {
			continue
		}
		if err := writeEntry(filepath.Join(copied, name), contents[name]); err != nil {
			return err
		}
	}
	return r.system.dropSharingSettings(ctx, copied)
}

// ExpectAt tells the repository where its linked worktree is about to be moved.
func (r *Repository) ExpectAt(dir string) error { return writeBackLink(r.gitDir, dir) }

// Borrow implements vcs.Lender.
func (r *Repository) Borrow(ctx context.Context, from vcs.Repository, id vcs.Revision) error {
	other, isGit := From(from)
	if !isGit || !id.IsGit() {
		return unknown(string(id))
	}
	fetch := localFetchArgs("--no-tags", "--update-shallow", "--", other.dir, string(id))
	if _, err := r.unhooked().run(ctx, fetch...); err != nil {
		return err
	}
	return cmp.Or(r.keep(ctx, id), r.borrowLFS(ctx, other, id))
}

func (r *Repository) borrowLFS(ctx context.Context, other *Repository, id vcs.Revision) error {
	ours, err := r.config(ctx)
	if err != nil {
		return err
	}
	theirs, err := other.config(ctx)
	if err != nil {
		return err
	}
	wanted, err := other.lfsFiles(ctx, theirs, id)
	for _, file := range wanted {
		if to := file.oid.in(r.lfsStore(ours)); err == nil && file.IsHere && !files.Exists(to) {
			err = cmp.Or(os.MkdirAll(filepath.Dir(to), 0o777), writeEntry(to, gitdir.Entry{Source: file.oid.in(other.lfsStore(theirs)), IsObject: true}))
		}
	}
	return err
}
