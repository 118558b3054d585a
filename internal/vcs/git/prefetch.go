package git

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

// Prefetch downloads what a move to rev, which is here, would download as it went: the files that a
// partial clone lacks, LFS objects, and the commits of the submodules that have a tree.
func (r *Repository) Prefetch(ctx context.Context, from vcs.Source, rev vcs.Revision) error {
	return r.prefetch(ctx, from, rev, &prefetching{})
}

// FetchContents implements vcs.Remote.
func (r *Repository) FetchContents(ctx context.Context, from vcs.Source, rev vcs.Revision) (bool, error) {
	r.ConfirmTags(ctx, from)
	job := &prefetching{inFull: true}
	err := r.prefetch(ctx, from, rev, job)
	return job.gotAny, err
}

// A prefetching goes through a repository and its submodules.
type prefetching struct {
	// inFull asks for all files, and not only for those that differ from the tree.
	inFull, gotAny bool
}

func (r *Repository) prefetch(ctx context.Context, from vcs.Source, rev vcs.Revision, job *prefetching) error {
	m, err := r.startMove(ctx, rev)
	if err != nil {
		return err
	}
	m.Submodules = from.Submodules
	since := m
	if job.inFull {
		since.From = vcs.Position{}
	}
	diff, err := r.treeDiff(ctx, since.From.Revision, rev)
	if err != nil || len(diff) == 0 {
		return err
	}
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	written := r.writtenFiles(config, diff, from.Sparse)
	blobs := r.missingBlobs(ctx, written)
	if err := r.fetchBlobs(ctx, originOf(config), blobs); err != nil {
		return err
	}
	objects, err := r.missingLFSObjects(ctx, config, rev, written)
	if err == nil {
		err = r.fetchLFS(ctx, config, from.URL, rev, objects)
	}
	if job.gotAny = job.gotAny || len(blobs)+len(objects) > 0; err != nil {
		return err
	}
	return r.eachSubmodule(ctx, since, func(path string, d difference, inner *Repository) error {
		if inner == nil || !isSubmodule(d.To) {
			return nil
		}
		if err := r.fetchSubmodule(ctx, m, path, inner, d.To.ID); err != nil {
			return err
		}
		return inner.prefetch(ctx, vcs.Source{URL: r.submodulesAt(ctx, rev, "").urlOf(path, "")}, d.To.ID, job)
	})
}

// NeedsPrefetch implements vcs.Remote.
func (r *Repository) NeedsPrefetch(ctx context.Context, from vcs.Source, rev vcs.Revision) bool {
	at, atErr := r.Position(ctx)
	diff, diffErr := r.treeDiff(ctx, at.Revision, rev)
	config, err := r.config(ctx)
	if cmp.Or(atErr, diffErr, err) != nil {
		return true
	}
	written := r.writtenFiles(config, diff, from.Sparse)
	return len(r.missingBlobs(ctx, written)) > 0 || r.smudgesLFS(ctx, config, rev, written) ||
		!from.Submodules.None && slices.ContainsFunc(slices.Collect(maps.Values(diff)), func(d difference) bool { return isSubmodule(d.To) })
}

// writtenFiles returns the blobs that a move writes out, by path. Of a tree that the user made sparse,
// those are taken to be the ones in directories that it has.
func (r *Repository) writtenFiles(config gitconfig.Config, diff map[string]difference, sparse []string) map[string]vcs.Revision {
	holds := newCone(sparse).holds
	if len(sparse) == 0 && config.Bool("core.sparseCheckout", false) {
		holds = func(file string) bool { return files.Exists(r.file(path.Dir(file))) }
	}
	written := map[string]vcs.Revision{}
	for file, d := range diff {
		if isBlob(d.To) && holds(file) {
			written[file] = d.To.ID
		}
	}
	return written
}

func (r *Repository) missingBlobs(ctx context.Context, written map[string]vcs.Revision) []string {
	if r.isWhole(ctx) {
		return nil
	}
	objects := r.objects()
	defer objects.Close()
	var missing []string
	for _, id := range written {
		if _, _, err := objects.Read(id); errors.Is(err, gitobject.ErrNotFound) {
			missing = append(missing, string(id))
		}
	}
	return missing
}

func (r *Repository) fetchBlobs(ctx context.Context, origin remote, missing []string) error {
	if len(missing) == 0 {
		return nil
	}
	args := append([]string{"-c", "fetch.negotiationAlgorithm=noop"}, fetchArgs("--no-tags", "--filter=blob:none", "--stdin", "--", origin.address)...)
	fetch, d := transfer{URL: origin.url, Call: call{Args: args, Stdin: joinLines(missing)}}, r.system.vaultCopyOf(ctx, origin.url)
	if d.blobs(ctx, r, fetch) {
		return nil
	}
	_, err := r.transfer(ctx, fetch)
	return d.explain(err)
}
