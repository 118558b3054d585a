package git

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// depth keeps a shallow clone shallow.
func (f fetcher) depth() string {
	if !f.repo.IsShallow() {
		return ""
	}
	return "--depth=" + strconv.Itoa(max(f.from.Depth, 1))
}

// depthFor is depth, except for a ref that we have: its new commits must join the old ones.
func (f fetcher) depthFor(ctx context.Context, theirs string) string {
	if id, _ := f.repo.ref(ctx, f.remote.ours(theirs)); id != "" {
		return ""
	}
	return f.depth()
}

// fetchArgs returns a git fetch that does nothing unasked.
func fetchArgs(more ...string) []string {
	// Only index-pack shows progress when there is no terminal, and silence would count as a stall.
	return append([]string{
		"-c", "fetch.unpackLimit=1", "fetch", "--progress", "--no-write-fetch-head", "--no-recurse-submodules",
		"--no-auto-gc", "--no-prune", "--refmap=",
	}, more...)
}

// localFetchArgs is fetchArgs for a repository on this machine that we chose. Only the second protocol hands out any commit by its id.
func localFetchArgs(more ...string) []string {
	return append([]string{"-c", "protocol.file.allow=always", "-c", "protocol.version=2"}, fetchArgs(more...)...)
}

// run is one git fetch. It writes only the refs that it is told to, and new tags of the origin.
func (f fetcher) run(ctx context.Context, depth string, refspecs ...string) error {
	args, url, address := fetchArgs(), f.remote.url, f.remote.address
	if f.standIn != "" {
		args, url, address = append([]string{"-c", "protocol.file.allow=always"}, args...), f.standIn, f.standIn
	}
	if depth != "" {
		args = append(args, depth)
	}
	if !f.remote.isOrigin {
		args = append(args, "--no-tags")
	}
	return f.repo.fetchWithTags(ctx, f.remote, transfer{URL: url, Call: call{Args: slices.Concat(args, []string{"--", address}, refspecs)}})
}

// advanceFollowed brings our copy of the followed branch up to that of f.standIn, which has these refs. The stand-in may be
// older than the repository, so this is not forced, and may be turned down.
func (f fetcher) advanceFollowed(ctx context.Context, refs map[string]vcs.Revision, defaultBranch string) {
	if branch := cmp.Or(firstMeaning(f.from.Branch, branchRefs, refs), branchRefs+defaultBranch); refs[branch] != "" {
		_ = f.run(ctx, f.depthFor(ctx, branch), branch+":"+f.remote.ours(branch))
	}
}

// fetchOnly writes no ref but those that the refspecs name, of which there may be thousands.
func (r *Repository) fetchOnly(ctx context.Context, from remote, refspecs []string, options ...string) error {
	if len(refspecs) == 0 {
		return nil
	}
	args := slices.Concat(fetchArgs("--no-tags", "--stdin"), options, []string{"--", from.address})
	return r.fetchPastClashes(ctx, from, transfer{URL: from.url, Call: call{Args: args, Stdin: joinLines(refspecs)}})
}
