package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Span is two states of a workspace.
type Span struct {
	// From is a revision of the root. Empty stands for the pins on disk.
	From vcs.Revision
	// To is another. Empty stands for the trees as they are.
	To vcs.Revision
}

// parseSpan reads REV, A..B, or A...B, which starts where the two parted. A name left out is HEAD.
func parseSpan(ctx context.Context, w *workspace.Workspace, text string) (span Span, err error) {
	if w.Repo == nil {
		return span, refusal.New("the root is no repository, so it has no revision "+refusal.Word(text), "leave it out, to compare with the pins")
	}
	from, to, isRange := strings.Cut(text, "..")
	to, fromFork := strings.CutPrefix(to, ".")
	if span.From, err = lookUp(ctx, w, from); err != nil || !isRange {
		return span, err
	}
	if span.To, err = lookUp(ctx, w, to); err != nil || !fromFork {
		return span, err
	}
	tip := span.From
	if span.From, err = vcs.NamesOf(w.Repo).CommonAncestor(ctx, tip, span.To); span.From != "" || err != nil {
		return span, err
	}
	if mayMeet, _ := w.Repo.Related(ctx, tip, span.To); mayMeet {
		return span, refusal.New(text+": a shallow clone ends before the two meet", "get the rest of its history: "+vcs.Unshallow(w.ToRepo()))
	}
	return span, refusal.New(text+": the two share no history", "compare them as they are, with two dots")
}

func lookUp(ctx context.Context, w *workspace.Workspace, name string) (vcs.Revision, error) {
	revision, err := vcs.NamesOf(w.Repo).Lookup(ctx, cmp.Or(name, "HEAD"))
	if errors.Is(err, vcs.ErrUnknownRevision) {
		return "", refusal.New(fmt.Sprintf("the root has no revision %q", cmp.Or(name, "HEAD")),
			"give REV, A..B or A...B of the root, such as HEAD~1..HEAD")
	}
	return revision, err
}

// ErrTooManyRevisions is a mistake in how diff was called.
var ErrTooManyRevisions = errors.New("diff takes at most two revisions; put -- before paths that are not on disk")

// ParseRevisions reads up to two revisions, or one range. With none, the span starts at the pins on disk.
func ParseRevisions(ctx context.Context, w *workspace.Workspace, revisions []string) (Span, error) {
	if len(revisions) == 0 {
		return Span{}, nil
	}
	return parseSpan(ctx, w, strings.Join(revisions, ".."))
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
		if _, err := parseSpan(ctx, w, word); err != nil || strings.Trim(word, "./") == "" {
			return i
		}
	}
	return len(words)
}
