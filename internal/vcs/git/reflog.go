package git

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A ReflogEntry is one update of a ref.
type ReflogEntry struct {
	Revision vcs.Revision
	Message  string
	// Time is in seconds, by this machine's clock.
	Time int64
}

// Reflog returns the updates of a ref that git remembers, the oldest first. A ref that is not there has none.
func (r *Repository) Reflog(ctx context.Context, ref string) ([]ReflogEntry, error) {
	out, err := r.run(ctx, "log", "--walk-reflogs", "--ignore-missing", "--no-show-signature", "--date=unix", "--format=%H %gd %gs", ref, "--")
	var entries []ReflogEntry
	for _, line := range slices.Backward(splitLines(out)) {
		id, rest, _ := strings.Cut(line, " ")
		selector, message, _ := strings.Cut(rest, " ")
		_, stamp, _ := strings.Cut(strings.TrimSuffix(selector, "}"), "@{")
		seconds, _ := strconv.ParseInt(stamp, 10, 64)
		entries = append(entries, ReflogEntry{vcs.Revision(id), message, seconds})
	}
	return entries, err
}

// KnownBefore returns where a branch was last seen, here or on the origin, before a commit was made, or "".
func (r *Repository) KnownBefore(ctx context.Context, branch string, commit vcs.Revision) vcs.Revision {
	seconds, _ := r.formatCommit(ctx, commit, "%ct")
	made, _ := strconv.ParseInt(seconds, 10, 64)
	var last ReflogEntry
	for _, ref := range []string{branchRefs + branch, remoteRefs + r.OriginName(ctx) + "/" + branch} {
		entries, _ := r.Reflog(ctx, ref)
		for _, entry := range entries {
			if entry.Time < made && entry.Time >= last.Time {
				last = entry
			}
		}
	}
	return last.Revision
}

// BranchHasHad implements vcs.Names.
func (r *Repository) BranchHasHad(ctx context.Context, rev vcs.Revision) (bool, error) {
	at, err := r.Position(ctx)
	if err != nil {
		return false, err
	}
	ref := "HEAD"
	if at.Branch != "" {
		ref = branchRefs + at.Branch
	}
	return r.refHasHad(ctx, ref, rev)
}

func (r *Repository) refHasHad(ctx context.Context, ref string, rev vcs.Revision) (bool, error) {
	entries, err := r.Reflog(ctx, ref)
	if err != nil {
		return false, err
	}
	tips := make([]vcs.Revision, len(entries))
	for i, entry := range entries {
		tips[i] = entry.Revision
	}
	return r.isWithin(ctx, rev, tips)
}

// movingTo starts the reflog message of a move of ours to a commit that was there already.
const movingTo = "git-scmproj: moving to "

// arrivalMessage matches the reflog message of an update to a commit that may have been fetched. Few commands need it.
var arrivalMessage = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(clone: |checkout: |reset: |` + movingTo + `)|` +
		`^(pull\b|merge (refs/remotes/|origin/|FETCH_HEAD|@\{u)).*: Fast-forward|^(pull|rebase)\b.* \(start\): `)
})

// WasElsewhere implements vcs.Names. Pruning a remote-tracking branch deletes its reflog, so this looks
// for what is left: how HEAD first came to rev, and whether the branch has lost its upstream.
func (r *Repository) WasElsewhere(ctx context.Context, rev vcs.Revision) (bool, error) {
	entries, err := r.Reflog(ctx, "HEAD")
	if err != nil {
		return false, err
	}
	first := slices.IndexFunc(entries, func(entry ReflogEntry) bool {
		// git checkout -B logs the reset of the branch before the reason.
		return entry.Revision == rev && !strings.HasPrefix(entry.Message, "branch: ")
	})
	if first >= 0 && arrivalMessage().MatchString(entries[first].Message) {
		// Another worktree's commits are in the reflogs of their branches only.
		onBranches, err := r.Reflog(ctx, "--branches")
		if !slices.ContainsFunc(onBranches, func(entry ReflogEntry) bool {
			return entry.Revision == rev && strings.HasPrefix(entry.Message, "commit")
		}) {
			return err == nil, err
		}
	}
	at, err := r.Position(ctx)
	if at.Branch == "" || err != nil {
		return false, err
	}
	track, err := r.run(ctx, "for-each-ref", "--format=%(upstream:track)", branchRefs+at.Branch)
	return strings.TrimSpace(track) == "[gone]", err
}

// formerRemoteTips lists where the reflogs say that remote-tracking branches have been. What cannot be
// read is left out, which only makes more commits count as the user's.
func (r *Repository) formerRemoteTips(ctx context.Context) []vcs.Revision {
	logs, _ := r.allReflogs(ctx)
	var tips []vcs.Revision
	for name, updates := range logs {
		if !strings.HasPrefix(name, remoteRefs) {
			continue
		}
		for _, update := range updates {
			// A clone logs nothing, so where the first update came from matters too.
			tips = append(tips, update.from, update.to)
		}
	}
	tips = slices.DeleteFunc(tips, func(id vcs.Revision) bool { return id == "" })
	slices.Sort(tips)
	return slices.Compact(tips)
}
