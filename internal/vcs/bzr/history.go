package bzr

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// Resolve implements vcs.History. Revision numbers count on the origin's branch as last fetched, so
// that the user's own commits never pass for the revision that a project asks for.
func (r *Repository) Resolve(ctx context.Context, spec string) (vcs.Revision, error) {
	at, err := r.Position(ctx)
	if err != nil {
		return "", err
	}
	n, err := r.readNotes()
	if err != nil {
		return "", err
	}
	if at.Revision != "" && r.plainlyNames(spec, at.Revision, n) {
		return at.Revision, nil
	}
	rev, err := ask[vcs.Revision](ctx, r, "resolve", struct {
		Spec string `json:"spec"`
	}{spec})
	if err != nil {
		return "", err
	}
	// The note only saves the next command a process, so a tree that cannot be written still resolves.
	_ = r.editNotes(func(now *notes) {
		if now.Followed == n.Followed {
			now.name(spec, rev)
		}
	})
	return rev, nil
}

// plainlyNames reports whether the files in .bzr show that spec means rev.
func (r *Repository) plainlyNames(spec string, rev vcs.Revision, n notes) bool {
	switch {
	case spec == "HEAD" || strings.TrimPrefix(spec, "revid:") == string(rev):
		return true
	case countsFromTip(spec) && n.Followed != "":
		return n.Names[spec] == rev
	case countsFromTip(spec):
		return r.lastRevision() == strings.TrimPrefix(spec, "revno:")+" "+string(rev)
	default:
		return r.tag(strings.TrimPrefix(spec, "tag:")) == rev
	}
}

// countsFromTip reports whether spec is a revision number, such as 42, 7.1.2, -1 or last:3.
func countsFromTip(spec string) bool {
	number := strings.TrimPrefix(strings.TrimPrefix(spec, "revno:"), "last:")
	return number != "" && strings.Trim(number, "-.0123456789") == ""
}

// Tip implements vcs.History.
func (r *Repository) Tip(_ context.Context, from vcs.Source) (vcs.Revision, error) {
	n, err := r.readNotes()
	if err != nil {
		return "", err
	}
	if tip := n.Tips[sourceKey(from)]; tip != "" {
		return tip, nil
	}
	return "", fmt.Errorf("%w: its branch was never fetched", vcs.ErrUnknownRevision)
}

// Contains implements vcs.History.
func (r *Repository) Contains(ctx context.Context, rev, ancestor vcs.Revision) (bool, error) {
	return ask[bool](ctx, r, "contains", struct {
		Revision vcs.Revision `json:"revision"`
		Ancestor vcs.Revision `json:"ancestor"`
	}{rev, ancestor})
}

// Related implements vcs.History.
func (r *Repository) Related(ctx context.Context, a, b vcs.Revision) (bool, error) {
	ancestor, err := r.CommonAncestor(ctx, a, b)
	return ancestor != "", err
}

// Log implements vcs.History.
func (r *Repository) Log(ctx context.Context, tip vcs.Revision, exclude ...vcs.Revision) ([]vcs.Commit, error) {
	return log[vcs.Commit](ctx, r, tip, exclude)
}

func log[Entry vcs.Commit | vcs.LogEntry](ctx context.Context, r *Repository, tip vcs.Revision, exclude []vcs.Revision) ([]Entry, error) {
	if tip == "" || slices.Contains(exclude, tip) {
		return nil, nil
	}
	return ask[[]Entry](ctx, r, "log", rangeArgs{tip, exclude})
}

// Unpublished implements vcs.History. A remote on this machine is looked at; any other is known only
// from the last transfer that we made.
func (r *Repository) Unpublished(ctx context.Context, rev vcs.Revision) (int, error) {
	return aboutUnpublished[int](ctx, r, "unpublished", rev)
}

// NeverPublished implements vcs.History. The notes remember what a remote has had, so it is Outgoing.
func (r *Repository) NeverPublished(ctx context.Context, rev vcs.Revision) ([]vcs.Commit, error) {
	return r.Outgoing(ctx, rev)
}

// aboutUnpublished runs an operation whose result is zero for a published revision.
func aboutUnpublished[Result int | []vcs.Commit](ctx context.Context, r *Repository, operation string, rev vcs.Revision) (none Result, err error) {
	n, err := r.readNotes()
	if err != nil || rev == "" || slices.Contains(n.published(), rev) {
		return none, err
	}
	return ask[Result](ctx, r, operation, struct {
		Revision vcs.Revision `json:"revision"`
	}{rev})
}

// Landed implements vcs.History.
func (r *Repository) Landed(ctx context.Context, tip, base, onto vcs.Revision) (bool, error) {
	landing, err := ask[vcs.Revision](ctx, r, "landing", replayArgs{tip, base, onto})
	return landing != "", err
}

// ReadFile implements vcs.History.
func (r *Repository) ReadFile(ctx context.Context, rev vcs.Revision, path string) ([]byte, error) {
	return ask[[]byte](ctx, r, "read_file", struct {
		Revision vcs.Revision `json:"revision"`
		Path     string       `json:"path"`
		Limit    int          `json:"limit"`
	}{rev, path, meta.MaxFileSize})
}

// Introduced implements vcs.History.
func (r *Repository) Introduced(ctx context.Context, rev vcs.Revision, path, text string) (vcs.Commit, error) {
	return ask[vcs.Commit](ctx, r, "introduced", struct {
		Revision vcs.Revision `json:"revision"`
		Path     string       `json:"path"`
		Text     string       `json:"text"`
	}{rev, path, text})
}

// MayLieBehind implements vcs.History. A branch has all of its history.
func (*Repository) MayLieBehind(context.Context, vcs.Revision, vcs.Revision) (bool, error) {
	return false, nil
}

// Outgoing implements vcs.History.
func (r *Repository) Outgoing(ctx context.Context, rev vcs.Revision) ([]vcs.Commit, error) {
	return aboutUnpublished[[]vcs.Commit](ctx, r, "outgoing", rev)
}
