package status

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
)

// A File is one line of git status --short, with its paths from the root.
type File struct {
	// Code has a letter for the index and one for the file on disk.
	Code string `json:"status"`
	Path string `json:"path"`
	// From is where a renamed or copied file was.
	From string `json:"from,omitempty"`
}

// Files lists the changed files in path order, and then the untracked ones, as git does. words, if there are any,
// limit it to components, files, directories and globs.
func (r *Report) Files(ctx context.Context, words []string) ([]File, error) {
	limits, err := r.limitsOf(words)
	if err != nil {
		return nil, err
	}
	all := []File{}
	for _, s := range r.trees() {
		if len(s.Changes) == 0 || s.Repo == nil {
			continue
		}
		lines, err := shortStatus(ctx, s)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.Path, err)
		}
		prefix := strings.TrimPrefix(s.Path+"/", "./")
		for _, line := range lines {
			file := File{Code: line.Code, Path: prefix + line.Path}
			if line.From != "" {
				file.From = prefix + line.From
			}
			if file.isAmong(limits) {
				all = append(all, file)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b File) int {
		return cmp.Or(strings.Count(a.Code, "?")-strings.Count(b.Code, "?"), strings.Compare(a.Path, b.Path))
	})
	return all, nil
}

func (r *Report) limitsOf(words []string) (limits []string, err error) {
	for _, word := range words {
		limit, err := r.Workspace.FromRoot(word)
		if r.survey != nil && !files.Exists(r.Workspace.Absolute(word)) {
			if c, _ := r.survey.Find(word); c != nil {
				limit, err = c.Path, nil
			}
		}
		if limits = append(limits, limit); err != nil {
			return nil, err
		}
	}
	return limits, nil
}

// isAmong lets an untracked directory stand for each path inside it.
func (f File) isAmong(limits []string) bool {
	return len(limits) == 0 || staging.Matches(limits, path.Clean(f.Path)) || f.From != "" && staging.Matches(limits, f.From) ||
		slices.ContainsFunc(limits, func(limit string) bool { return relpath.Within(limit, path.Clean(f.Path)) })
}

// shortStatus words a Bazaar tree's changes as staged, since a commit takes them all.
func shortStatus(ctx context.Context, s *workspace.Status) (lines []git.StatusLine, err error) {
	if repo, isGit := git.From(s.Repo); isGit {
		return repo.ShortStatus(ctx)
	}
	for _, change := range s.Changes {
		line := git.StatusLine{Code: "M ", Path: change.Path}
		switch {
		case change.Conflicted:
			line.Code = "UU"
		case change.Untracked:
			line.Code = "??"
		case !files.Exists(relpath.OnDisk(s.Repo.Dir(), change.Path)):
			line.Code = "D "
		default:
			if _, err := s.Repo.ReadFile(ctx, s.At.Revision, change.Path); errors.Is(err, fs.ErrNotExist) {
				line.Code = "A "
			}
		}
		lines = append(lines, line)
	}
	return lines, nil
}
