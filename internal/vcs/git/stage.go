package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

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

// IgnoredAt lists the ignored files that pathspecs match, but for our own. A repository ends in a slash.
func (r *Repository) IgnoredAt(ctx context.Context, pathspecs []string) ([]string, error) {
	out, err := r.run(ctx, append([]string{"ls-files", "-z", "--ignored", "--others", "--exclude-standard", "--"}, pathspecs...)...)
	return slices.DeleteFunc(splitNUL(out), r.disk().isOnlyForSearch), err
}

// Add is Stage for files of the user's, to which core.safecrlf applies.
func (r *Repository) Add(ctx context.Context, paths []string) error {
	_, err := r.exec(ctx, call{Args: []string{"update-index", "--add", "--remove", "--replace", "-z", "--stdin"}, Stdin: joinNUL(paths)})
	return err
}

// Unstage gives the index these paths as HEAD has them. The files stay.
func (r *Repository) Unstage(ctx context.Context, paths []string) error {
	_, err := r.exec(ctx, call{Args: []string{"--literal-pathspecs", "reset", "-q", "--pathspec-from-file=-", "--pathspec-file-nul"}, Stdin: joinNUL(paths)})
	return err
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
