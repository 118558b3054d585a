package review

import (
	"context"
	"errors"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// ErrTooManyRevisions is a mistake in how diff was called.
var ErrTooManyRevisions = errors.New("diff takes at most two revisions; put -- before paths that are not on disk")

// ParseRevisions reads up to two revisions, or one range. With none, the span starts at the pins on disk.
func ParseRevisions(ctx context.Context, w *workspace.Workspace, revisions []string) (Span, error) {
	if len(revisions) == 0 {
		return Span{}, nil
	}
	return ParseSpan(ctx, w, strings.Join(revisions, ".."))
}

// ParseComparison reads revisions and then paths. dash is the index of the first path, or -1 if the
// user did not say. With no revision, the comparison starts at the root's HEAD.
func ParseComparison(ctx context.Context, w *workspace.Workspace, words []string, dash int) (Comparison, error) {
	if dash < 0 {
		dash = firstPath(ctx, w, words)
	}
	if dash > 2 {
		return Comparison{}, ErrTooManyRevisions
	}
	span, err := ParseRevisions(ctx, w, words[:dash])
	if dash == 0 && w.Repo != nil {
		if span.From, err = vcs.NamesOf(w.Repo).Lookup(ctx, "HEAD"); errors.Is(err, vcs.ErrUnknownRevision) {
			err = nil
		}
	}
	return Comparison{Span: span, Paths: words[dash:]}, err
}

// firstPath returns the index of the first word that is on disk and is no revision, or else their number.
func firstPath(ctx context.Context, w *workspace.Workspace, words []string) int {
	for i, word := range words {
		if _, err := os.Lstat(files.Absolute(w.Cwd, word)); err != nil {
			continue
		}
		if _, err := ParseSpan(ctx, w, word); err != nil || strings.Trim(word, "./") == "" {
			return i
		}
	}
	return len(words)
}
