package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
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

// ParseSpan reads REV, A..B, or A...B, which starts where the two parted. A name left out is HEAD.
func ParseSpan(ctx context.Context, w *workspace.Workspace, text string) (span Span, err error) {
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
