package git

import (
	"context"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

// Prefetch downloads what a move to rev, which is here, would download as it went: the files that a
// partial clone lacks, LFS objects, and the commits of the submodules that have a tree.
func (r *Repository) Prefetch(ctx context.Context, from vcs.Source, rev vcs.Revision) error {
	m, err := r.startMove(ctx, rev)
	if err != nil {
		return err
	}
	m.Submodules = from.Submodules
	diff, err := r.treeDiff(ctx, m.From.Revision, rev)
	if err != nil || len(diff) == 0 {
		return err
	}
	origin, err := r.origin(ctx)
	if err != nil {
		return err
	}
	if err := r.prefetchBlobs(ctx, origin, diff, newCone(from.Sparse)); err != nil {
		return err
	}
	if err := r.prefetchLFS(ctx, origin, rev); err != nil {
		return err
	}
	return r.eachSubmodule(ctx, m, func(_ string, d difference, inner *Repository) error {
		if inner == nil || !isSubmodule(d.To) {
			return nil
		}
		if _, err := inner.Fetch(ctx, vcs.Source{}, string(d.To.ID)); err != nil {
			return err
		}
		return inner.Prefetch(ctx, vcs.Source{}, d.To.ID)
	})
}

func (r *Repository) prefetchBlobs(ctx context.Context, origin remote, diff map[string]difference, written cone) error {
	if r.isWhole(ctx) {
		return nil
	}
	objects := r.objects()
	defer objects.Close()
	var missing []string
	for path, d := range diff {
		if !isBlob(d.To) || !written.holds(path) {
			continue
		}
		if _, _, err := objects.Read(d.To.ID); errors.Is(err, gitobject.ErrNotFound) {
			missing = append(missing, string(d.To.ID))
		}
	}
	if len(missing) == 0 {
		return nil
	}
	args := append([]string{"-c", "fetch.negotiationAlgorithm=noop"}, fetchArgs("--no-tags", "--filter=blob:none", "--stdin", "--", origin.address)...)
	_, err := r.transfer(ctx, transfer{URL: origin.url, Call: call{Args: args, Stdin: joinLines(missing)}})
	return err
}

func (r *Repository) prefetchLFS(ctx context.Context, origin remote, rev vcs.Revision) error {
	config, err := r.config(ctx)
	if err != nil || config.Get("filter.lfs.process")+config.Get("filter.lfs.smudge") == "" {
		return err
	}
	attributes, _ := r.ReadFile(ctx, rev, ".gitattributes")
	if !strings.Contains(string(attributes), "filter=lfs") && !files.Exists(r.shared("lfs/objects")) {
		return nil
	}
	_, err = r.transfer(ctx, transfer{URL: origin.url, Call: call{Args: []string{"lfs", "fetch", origin.name, string(rev)}}, MayBeSilent: true})
	return err
}
