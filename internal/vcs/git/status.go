package git

import (
	"context"
	"encoding/hex"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitscan"
)

// Changes lists what is staged, changed or untracked, in path order.
func (r *Repository) Changes(ctx context.Context) ([]vcs.Change, error) {
	if r.holdsComponents() {
		return r.ownChanges(ctx, true)
	}
	if changes, isSure := r.scan(ctx, true); isSure {
		return changes, nil
	}
	return r.askStatus(ctx, "--untracked-files=normal")
}

// trackedChanges is Changes without the untracked files.
func (r *Repository) trackedChanges(ctx context.Context) ([]vcs.Change, error) {
	if changes, isSure := r.scan(ctx, false); isSure {
		return changes, nil
	}
	return r.askStatus(ctx, "--untracked-files=no")
}

// scan finds the changes with no process. It is not sure, for one, when anything is staged.
func (r *Repository) scan(ctx context.Context, mindsUntracked bool) (changes []vcs.Change, isSure bool) {
	return r.scanWith(ctx, mindsUntracked, func(entry gitindex.Entry) bool { return r.isCleanSubmodule(ctx, entry) })
}

func (r *Repository) scanWith(ctx context.Context, mindsUntracked bool, isCleanSubmodule func(gitindex.Entry) bool) (changes []vcs.Change, isSure bool) {
	config, err := r.config(ctx)
	if err != nil || !r.isAtHome(config) {
		return nil, false
	}
	index, err := gitindex.Read(r.own("index"), idSize(config))
	if err != nil || !r.hasTreeOfHead(index) {
		return nil, false
	}
	found, isSure := gitscan.Tree{
		Dir: r.dir, CommonDir: r.commonDir, Index: index, Config: config, MindsUntracked: mindsUntracked,
		IsCleanSubmodule: isCleanSubmodule,
	}.Scan()
	for _, path := range found.Changed {
		changes = append(changes, vcs.Change{Path: path, Unstaged: true})
	}
	for _, path := range found.Untracked {
		changes = append(changes, vcs.Change{Path: path, Untracked: true})
	}
	slices.SortFunc(changes, byPath)
	return changes, isSure
}

func (r *Repository) isCleanSubmodule(ctx context.Context, entry gitindex.Entry) bool {
	inner := r.submodule(entry.Path)
	if inner == nil {
		names, err := os.ReadDir(r.file(entry.Path))
		return err == nil && len(names) == 0
	}
	if head, err := inner.refStore().Read("HEAD"); err != nil || head.ID != entryVersion(entry).ID {
		return false
	}
	changes, isSure := inner.scan(ctx, true)
	return isSure && len(changes) == 0
}

// isAtHome reports whether git, too, takes r.dir for the working tree.
func (r *Repository) isAtHome(config gitconfig.Config) bool {
	worktree := config.Get("core.worktree")
	if worktree == "" {
		return r.isLinkedWorktree() || !config.Bool("core.bare", false)
	}
	return !filepath.IsAbs(worktree) && isSameFile(r.gitDir+string(filepath.Separator)+worktree, r.dir)
}

// hasTreeOfHead reports whether nothing is staged, by git's own note of the index's tree.
func (r *Repository) hasTreeOfHead(index *gitindex.Index) bool {
	head, err := r.refStore().Read("HEAD")
	objects := r.objects()
	defer objects.Close()
	commit, commitErr := objects.Commit(head.ID)
	return err == nil && commitErr == nil && string(commit.Tree) == hex.EncodeToString([]byte(index.Tree))
}

// askStatus runs git status, which takes no lock, so that it never disturbs a writer.
func (r *Repository) askStatus(ctx context.Context, options ...string) ([]vcs.Change, error) {
	return r.askStatusWith(ctx, nil, options...)
}

func (r *Repository) askStatusWith(ctx context.Context, settings []string, options ...string) ([]vcs.Change, error) {
	out, err := r.run(ctx, slices.Concat(settings, []string{"--no-optional-locks", "status", "--porcelain", "-z", "--no-renames"}, options)...)
	if err != nil {
		return nil, err
	}
	changes := map[string]vcs.Change{}
	for _, line := range parseStatus(out) {
		// A file that was taken out of the index but is still there is listed twice.
		code, change := line.Code, changes[line.Path]
		change.Path = line.Path
		switch {
		case code == "??" || code == "!!":
			change.Untracked = true
		case code == "AA" || code == "DD" || strings.Contains(code, "U"):
			change.Conflicted = true
		default:
			change.Staged, change.Unstaged = code[0] != ' ', code[1] != ' '
		}
		changes[change.Path] = change
	}
	return slices.SortedFunc(maps.Values(changes), byPath), nil
}

// parseStatus reads the output of git status --porcelain -z.
func parseStatus(out string) (lines []StatusLine) {
	for records := splitNUL(out); len(records) > 0; records = records[1:] {
		if len(records[0]) < len("XY p") {
			continue
		}
		line := StatusLine{Code: records[0][:2], Path: records[0][3:]}
		if strings.ContainsAny(line.Code, "RC") && len(records) > 1 {
			line.From, records = records[1], records[1:]
		}
		lines = append(lines, line)
	}
	return lines
}

func byPath(a, b vcs.Change) int { return strings.Compare(a.Path, b.Path) }

// ChangesAt is Changes for the paths that git's pathspecs match, or with none for all. It lists each untracked
// file by itself, and of a submodule only another commit. An untracked repository ends in a slash.
func (r *Repository) ChangesAt(ctx context.Context, pathspecs []string) ([]vcs.Change, error) {
	if changes, isSure := r.scan(ctx, true); isSure && len(changes) == 0 {
		return nil, nil
	}
	changes, err := r.askStatus(ctx, append([]string{"--untracked-files=all", "--ignore-submodules=dirty", "--"}, pathspecs...)...)
	if err != nil || !r.holdsComponents() {
		return changes, err
	}
	return r.withoutSubmoduleMoves(ctx, changes)
}

// A StatusLine is one line of git status --short. From is set for a file that was renamed or copied.
type StatusLine struct {
	Code, Path, From string
}

// ShortStatus goes by the user's settings, as git status does.
func (r *Repository) ShortStatus(ctx context.Context) (lines []StatusLine, err error) {
	args, index := []string{"--no-optional-locks", "status", "--porcelain", "-z"}, &gitindex.Index{}
	if r.holdsComponents() {
		if index, err = r.index(ctx); err != nil {
			return nil, err
		}
		args = append(args, "--ignore-submodules=dirty")
	}
	out, err := r.run(ctx, args...)
	for _, line := range parseStatus(out) {
		if r.isGitlinkIn(index, line.Path) && strings.ContainsAny(line.Code[1:], "MD") && line.Code[0] != 'U' {
			line.Code = line.Code[:1] + " "
		}
		if line.Code != "  " {
			lines = append(lines, line)
		}
	}
	return lines, err
}
