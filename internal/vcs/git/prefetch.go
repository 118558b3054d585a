package git

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

// Prefetch downloads what a move to rev, which is here, would download as it went: the files that a
// partial clone lacks, LFS objects, and the commits of the submodules that have a tree.
func (r *Repository) Prefetch(ctx context.Context, from vcs.Source, rev vcs.Revision) error {
	return r.prefetch(ctx, from, rev, false)
}

// FetchContents implements vcs.Remote.
func (r *Repository) FetchContents(ctx context.Context, from vcs.Source, rev vcs.Revision) error {
	if remote, err := r.remoteAt(ctx, from.URL); err == nil {
		newFetcher(r, remote, from).mendCachedTags(ctx)
	}
	return r.prefetch(ctx, from, rev, true)
}

func (r *Repository) prefetch(ctx context.Context, from vcs.Source, rev vcs.Revision, inFull bool) error {
	m, err := r.startMove(ctx, rev)
	if err != nil {
		return err
	}
	m.Submodules = from.Submodules
	since := m
	if inFull {
		since.From = vcs.Position{}
	}
	diff, err := r.treeDiff(ctx, since.From.Revision, rev)
	if err != nil || len(diff) == 0 {
		return err
	}
	origin, err := r.origin(ctx)
	if err != nil {
		return err
	}
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	written := r.writtenFiles(config, diff, from.Sparse)
	if err := r.prefetchBlobs(ctx, origin, written); err != nil {
		return err
	}
	if err := r.prefetchLFS(ctx, config, from.URL, rev, written); err != nil {
		return err
	}
	return r.eachSubmodule(ctx, since, func(path string, d difference, inner *Repository) error {
		if inner == nil || !isSubmodule(d.To) {
			return nil
		}
		if err := r.fetchSubmodule(ctx, m, path, inner, d.To.ID); err != nil {
			return err
		}
		return inner.prefetch(ctx, vcs.Source{URL: r.submodulesAt(ctx, rev, "").urlOf(path, "")}, d.To.ID, inFull)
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

func (r *Repository) prefetchBlobs(ctx context.Context, origin remote, written map[string]vcs.Revision) error {
	missing := r.missingBlobs(ctx, written)
	if len(missing) == 0 {
		return nil
	}
	args := append([]string{"-c", "fetch.negotiationAlgorithm=noop"}, fetchArgs("--no-tags", "--filter=blob:none", "--stdin", "--", origin.address)...)
	_, err := r.transfer(ctx, transfer{URL: origin.url, Call: call{Args: args, Stdin: joinLines(missing)}})
	return err
}

// prefetchLFS asks url, and then an origin that is elsewhere.
func (r *Repository) prefetchLFS(ctx context.Context, config gitconfig.Config, url string, rev vcs.Revision, written map[string]vcs.Revision) error {
	if !r.smudgesLFS(ctx, config, rev, written) {
		return nil
	}
	wanted, err := r.lfsFilesAmong(ctx, config, rev, written)
	if wanted = slices.DeleteFunc(wanted, func(file LFSFile) bool { return file.IsHere }); len(wanted) == 0 {
		return err
	}
	fetch := func(from lfsRemote) error {
		args := slices.Concat(from.settings, []string{"lfs", "fetch", from.name, string(rev)})
		// The option would replace the user's setting, and a command line has an end.
		const longestPatterns = 8000
		if patterns := lfsPatterns(LFSPaths(wanted)); config.Get("lfs.fetchinclude") == "" && len(patterns) < longestPatterns {
			args = append(args, "--include="+patterns)
		}
		_, err := r.transfer(ctx, transfer{URL: from.url, Call: call{Args: args}, MayBeSilent: true})
		return err
	}
	origin := originOf(config)
	first := r.lfsRemoteFor(ctx, config, cmp.Or(url, origin.name), rev)
	if err = fetch(first); err != nil && ctx.Err() == nil && first.name != origin.name && origin.url != "" && fetch(r.lfsRemoteFor(ctx, config, origin.name, rev)) == nil {
		return nil
	}
	return err
}

// smudgesLFS reports whether git-lfs may have to supply any of the written files: the tree has had large files, or
// attributes on the way to one ask for them.
func (r *Repository) smudgesLFS(ctx context.Context, config gitconfig.Config, rev vcs.Revision, written map[string]vcs.Revision) bool {
	if !smudges(config) || len(written) == 0 {
		return false
	}
	if files.Exists(filepath.Join(r.lfsStore(config), "objects")) {
		return true
	}
	seen := map[string]bool{}
	for file := range written {
		for dir := path.Dir(file); !seen[dir]; dir = path.Dir(dir) {
			seen[dir] = true
			if text, _ := r.ReadFile(ctx, rev, path.Join(dir, ".gitattributes")); namesLFSFilter(text) {
				return true
			}
		}
	}
	return false
}

// lfsPatterns matches at least these paths. git-lfs has no way to quote a comma, so what may have a meaning becomes *.
func lfsPatterns(paths []string) string {
	blur := func(c rune) rune {
		if strings.ContainsRune(",?[]\\ \t\r\n", c) {
			return '*'
		}
		return c
	}
	var patterns []string
	for _, file := range paths {
		patterns = append(patterns, "/"+strings.Map(blur, file))
	}
	return strings.Join(patterns, ",")
}
