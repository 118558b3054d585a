package git

import (
	"cmp"
	"context"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// What a depot holds: the copy while it is not in the tree, and the .git that it replaced.
const (
	depotCopy   = "copy"
	depotFormer = "former"
)

// IsSpentDepot reports whether the copy that was made in a depot has gone to its tree.
func IsSpentDepot(depot string) bool { return !files.Exists(filepath.Join(depot, depotCopy)) }

// A loan records what a tree used outside itself before OwnHistory gave it a copy. Its paths start at the tree.
type loan struct {
	// Sum is that of the repository, which was then the same in both places.
	Sum string `json:"sum"`
	// Lent lists the files outside the tree that the former .git needs.
	Lent      []string   `json:"lent"`
	Followers []follower `json:"followers,omitempty"`
}

// A follower is a submodule or linked worktree whose git directory goes along with the copy, with the .git file that it had.
type follower struct {
	dependent
	GitFile string `json:"gitFile"`
}

var loanFile = notefile.File[loan]{Name: "loan.json", Format: 1, Mode: 0o666, Durable: true}

// OwnHistory gives the tree a .git that holds its whole repository, with the linked worktrees named.
// What it borrowed from is only read, and objects are hard links where they can be. depot is a directory
// of ours that keeps what BorrowAgain needs.
func (r *Repository) OwnHistory(ctx context.Context, depot string, worktrees []string) error {
	if len(r.lenders()) == 0 {
		return nil
	}
	if err := vcs.CheckNoLocks(r); err != nil {
		return err
	}
	note, err := r.copyInto(ctx, depot, worktrees)
	if err != nil {
		_ = os.RemoveAll(depot)
		return err
	}
	if err := files.Move(r.file(".git"), filepath.Join(depot, depotFormer)); err != nil {
		return err
	}
	if err := files.Move(filepath.Join(depot, depotCopy), r.file(".git")); err != nil {
		return err
	}
	return r.system.bringFollowers(ctx, r.dir, note.Followers)
}

func (r *Repository) copyInto(ctx context.Context, depot string, worktrees []string) (note loan, err error) {
	contents, sum, err := r.summedContents(ctx, worktrees)
	if err != nil {
		return note, err
	}
	note = loan{Sum: sum, Lent: lentFiles(contents, files.RealPath(r.dir))}
	if note.Followers, err = r.followers(ctx, contents); err != nil {
		return note, err
	}
	gitDir := filepath.Join(depot, depotCopy)
	if err := cmp.Or(os.RemoveAll(depot), os.MkdirAll(gitDir, 0o777)); err != nil {
		return note, err
	}
	for _, name := range contents.Names() {
		if err := cmp.Or(context.Cause(ctx), writeEntry(filepath.Join(gitDir, name), contents[name])); err != nil {
			return note, err
		}
	}
	if err := r.system.dropSharingSettings(ctx, gitDir); err != nil {
		return note, err
	}
	if err := loanFile.Write(depot, note); err != nil {
		return note, err
	}
	if _, sum, err = r.summedContents(ctx, worktrees); sum != note.Sum && (err == nil || files.IsAbsent(err)) {
		err = vcs.Outdated("its repository was changed")
	}
	return note, err
}

func writeEntry(name string, entry gitdir.Entry) error {
	switch {
	case entry.IsDir:
		return os.Mkdir(name, 0o777)
	case entry.Link != "":
		return os.Symlink(entry.Link, name)
	case entry.Source == "":
		return files.ReplaceDurably(name, []byte(entry.Data), 0o666)
	case entry.IsObject && os.Link(entry.Source, name) == nil:
		return nil
	}
	return files.Copy(entry.Source, name)
}

func lentFiles(contents gitdir.Contents, tree string) []string {
	var lent []string
	for _, name := range contents.Names() {
		entry := contents[name]
		if entry.Source == "" || entry.IsDir || liesIn(entry.Source, tree) {
			continue
		}
		way, err := filepath.Rel(tree, entry.Source)
		if err != nil {
			way = entry.Source
		}
		lent = append(lent, filepath.ToSlash(way))
	}
	return lent
}

// sharingSettings describe a git directory that lies apart from its tree, or shares its objects.
func sharingSettings() []string {
	return []string{"core.bare", "core.worktree", "extensions.preciousobjects"}
}

func (s *System) dropSharingSettings(ctx context.Context, gitDir string) error {
	for _, name := range []string{"config", "config.worktree"} {
		file := filepath.Join(gitDir, name)
		config, unsure := s.bare(gitDir).configPlace().File(file)
		for _, key := range sharingSettings() {
			if value := config.Get(key); unsure == nil && (value == "" || value == "false") {
				continue
			}
			if err := s.editSettingsFile(ctx, file, key, ""); err != nil {
				return err
			}
		}
	}
	return nil
}

// followers lists the trees whose git directories are among the contents.
func (r *Repository) followers(ctx context.Context, contents gitdir.Contents) ([]follower, error) {
	submodules, err := r.allSubmodules(ctx)
	var followers []follower
	for _, name := range contents.Names() {
		if path.Base(name) != "HEAD" || !strings.HasPrefix(name, modulesDir+"/") && !strings.HasPrefix(name, "worktrees/") {
			continue
		}
		gitDir := contents[path.Dir(name)].Source
		tree, isWorktree := treeOf(gitDir)
		// repo does not tell a submodule's git directory where its tree is.
		if i := slices.IndexFunc(submodules, func(inner *Repository) bool { return files.RealPath(inner.gitDir) == gitDir }); i >= 0 {
			tree = submodules[i].dir
		}
		if gitFile, err := files.Read(filepath.Join(tree, ".git")); tree != "" && err == nil {
			followers = append(followers, follower{dependent{path.Dir(name), pathBetween(r.dir, tree), isWorktree}, string(gitFile)})
		}
	}
	return followers, err
}

// hasFormerLink reports whether the follower's gitfile is as it was before the copy.
func (f follower) hasFormerLink(outer string) bool {
	now, err := files.Read(filepath.Join(followPath(outer, f.Tree), ".git"))
	return err == nil && string(now) == f.GitFile
}

func (f follower) gitDirIn(outer string) string { return followPath(outer, ".git/"+f.GitDir) }

func (s *System) bringFollowers(ctx context.Context, tree string, followers []follower) error {
	for _, f := range followers {
		if !f.hasFormerLink(tree) || !isDirectory(f.gitDirIn(tree)) {
			continue
		}
		if err := s.reconnect(ctx, f.gitDirIn(tree), followPath(tree, f.Tree), f.IsWorktree); err != nil {
			return err
		}
	}
	return nil
}

// BorrowAgain takes back OwnHistory, however far that came. If the copy has changed since, or what it
// was made from is gone, the tree keeps the copy and the error is vcs.ErrNewerWork.
func (s *System) BorrowAgain(ctx context.Context, tree, depot string) error {
	dotGit, copied, former := filepath.Join(tree, ".git"), filepath.Join(depot, depotCopy), filepath.Join(depot, depotFormer)
	if !files.Exists(former) {
		return os.RemoveAll(depot)
	}
	if !files.Exists(dotGit) && files.Exists(copied) && isDirectory(tree) {
		if err := files.Move(copied, dotGit); err != nil {
			return err
		}
	}
	r, err := s.At(tree)
	if vcs.IsNoRepository(err) {
		return nil
	}
	if err != nil {
		return err
	}
	if len(r.lenders()) > 0 {
		return os.RemoveAll(depot)
	}
	note, err := loanFile.Read(depot)
	if err != nil {
		return err
	}
	if !r.isReplaceable(ctx, note) {
		return cmp.Or(s.bringFollowers(ctx, tree, note.Followers), vcs.ErrNewerWork)
	}
	for _, f := range note.Followers {
		if err := files.Replace(filepath.Join(followPath(tree, f.Tree), ".git"), []byte(f.GitFile), 0o666); err != nil {
			return err
		}
	}
	if err := os.RemoveAll(copied); err != nil {
		return err
	}
	if err := files.Move(dotGit, copied); err != nil {
		return err
	}
	if err := files.Move(former, dotGit); err != nil {
		return err
	}
	return os.RemoveAll(depot)
}

// isReplaceable reports whether the tree's former .git would give it all that its own holds.
func (r *Repository) isReplaceable(ctx context.Context, note loan) bool {
	if _, sum, err := r.summedContents(ctx, r.worktreeNames()); err != nil || sum != note.Sum {
		return false
	}
	for _, f := range note.Followers {
		gitDir, _ := gitdir.ReadPointer(filepath.Join(followPath(r.dir, f.Tree), ".git"), "gitdir: ")
		if files.RealPath(gitDir) != f.gitDirIn(r.dir) && !f.hasFormerLink(r.dir) {
			return false
		}
	}
	return !slices.ContainsFunc(note.Lent, func(file string) bool { return !files.Exists(followPath(r.dir, file)) })
}
