package bzr

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Lookup implements vcs.Names. Beside Bazaar's revision specs it knows HEAD, and git's NAME~N and NAME^.
func (r *Repository) Lookup(ctx context.Context, name string) (vcs.Revision, error) {
	spec, steps := cutSteps(name)
	if spec == "HEAD" {
		at, err := r.Position(ctx)
		if err == nil && at.Revision == "" {
			err = fmt.Errorf("%w: %s", vcs.ErrUnknownRevision, name)
		}
		if err != nil || steps == 0 {
			return at.Revision, err
		}
		spec = string(at.Revision)
	}
	return ask[vcs.Revision](ctx, r, "lookup", struct {
		Spec  string `json:"spec"`
		Steps int    `json:"steps"`
	}{spec, steps})
}

// cutSteps takes each ~N, ~ and ^ off the end of name, and counts the parents that they go back.
func cutSteps(name string) (spec string, steps int) {
	for {
		stem := strings.TrimRight(name, "0123456789")
		count, err := strconv.Atoi(name[len(stem):])
		switch {
		case strings.HasSuffix(name, "~") || strings.HasSuffix(name, "^"):
			name, steps = name[:len(name)-1], steps+1
		case strings.HasSuffix(stem, "~") && err == nil:
			name, steps = stem[:len(stem)-1], steps+count
		default:
			return name, steps
		}
	}
}

// CommonAncestor implements vcs.Names.
func (r *Repository) CommonAncestor(ctx context.Context, a, b vcs.Revision) (vcs.Revision, error) {
	return ask[vcs.Revision](ctx, r, "common_ancestor", struct {
		Revision vcs.Revision `json:"revision"`
		Other    vcs.Revision `json:"other"`
	}{a, b})
}

// OtherBranches implements vcs.Names. A tree has one branch.
func (*Repository) OtherBranches(context.Context) ([]vcs.Revision, error) { return nil, nil }

// BranchHasHad implements vcs.Names. Bazaar keeps no record of that.
func (*Repository) BranchHasHad(context.Context, vcs.Revision) (bool, error) { return false, nil }

// WasElsewhere implements vcs.Names. The notes remember what a remote has had, so no signs are needed.
func (*Repository) WasElsewhere(context.Context, vcs.Revision) (bool, error) { return false, nil }
