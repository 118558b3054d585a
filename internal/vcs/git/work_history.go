package git

import (
	"context"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// scrutiny says how far a search for work goes.
type scrutiny struct {
	// isFinal is set before a deletion. What was made here then needs a remote's word, not our memory of a push.
	isFinal bool
	mayAsk  bool
}

// holdings are all that a repository's refs and reflogs name, sorted by what would prove it replaceable.
type holdings struct {
	// tips are HEAD, the branches and the tags. refs has the tags too, and what is in no usual namespace.
	tips []vcs.Revision
	refs map[string]vcs.Revision
	// logged are the commits in the reflogs, and made those of them that came about here.
	logged, made []vcs.Revision
	// fetched is what a remote had when we last looked, and former what it had before that.
	fetched, former []vcs.Revision
	fetchedTags     tagRecord
	// kept is what we keep for undo and redo.
	kept []vcs.Revision
	// hasLog is false if no reflog tells what was done here.
	hasLog bool
}

// makingMessage matches the reflog message of an update to a commit that no remote need have had.
var makingMessage = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(commit|cherry-pick|revert|am|push|update by push)\b|` +
		`^[^:]*(: Merge made by|\((pick|reword|edit|squash|fixup|continue|merge)\): )`)
})

// workInHistory counts the commits, refs and LFS objects that no remote is proved to have.
func (r *Repository) workInHistory(ctx context.Context, s scrutiny) (vcs.Work, error) {
	h, err := r.holdings(ctx, s.isFinal)
	if err != nil {
		return vcs.Work{}, err
	}
	work, commits, err := h.unproved(ctx, r, r, offeredRefs{}, s.isFinal)
	// Whether the user's own commit was pushed is known without asking, and that is the common case.
	isPlain := !s.isFinal && work.Unpublished+work.Unnamed > 0 && slices.ContainsFunc(h.made, func(id vcs.Revision) bool { return commits[id] })
	switch {
	case err != nil:
		return work, err
	case isPlain || !s.mayAsk:
		// There is work in any case. These two would be guesses.
		work.Refs, work.Unconfirmed = 0, 0
		return work, nil
	case !work.IsNone():
		work, err = r.unprovedByRemotes(ctx, h, s.isFinal)
	}
	if err == nil && work.IsNone() && s.isFinal && (len(h.made) > 0 || !h.hasLog) {
		return r.workInLFS(ctx)
	}
	return work, err
}

func (r *Repository) holdings(ctx context.Context, isFinal bool) (h holdings, err error) {
	refs, err := r.allRefs(ctx)
	if err != nil {
		return h, err
	}
	config, err := r.config(ctx)
	if err != nil {
		return h, err
	}
	// A remote-tracking branch proves nothing once its remote is gone, or is this very repository.
	copies := []string{fetchedRefs, privateRefs, RecordCopyRefs, prefetchRefs}
	for _, m := range r.outsideRemotes(config) {
		// One that the user added may have been the user's own other clone.
		if !isFinal || m.name == originOf(config).name {
			copies = append(copies, remoteRefs+m.name+"/")
		}
	}
	isCopy := func(name string) bool {
		return slices.ContainsFunc(copies, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
	}
	head, err := r.ref(ctx, "HEAD")
	if err != nil {
		return h, err
	}
	h = holdings{tips: []vcs.Revision{head}, refs: map[string]vcs.Revision{}, fetchedTags: r.fetchedTags()}
	h.fetched = append(h.fetchedTags.ids(), r.carriedTips(ctx)...)
	for name, id := range refs {
		switch {
		case isCopy(name):
			h.fetched = append(h.fetched, id)
		case strings.HasPrefix(name, gitdir.KeptRefs):
			h.kept = append(h.kept, id)
		case name == stashRef || strings.HasPrefix(name, savedRefs):
		case strings.HasPrefix(name, branchRefs):
			h.tips = append(h.tips, id)
		case strings.HasPrefix(name, tagRefs):
			h.tips, h.refs[name] = append(h.tips, id), id
		default:
			h.refs[name] = id
		}
	}
	return h, h.readReflogs(ctx, r, isCopy)
}

func (h *holdings) readReflogs(ctx context.Context, r *Repository, isCopy func(ref string) bool) error {
	logs, err := r.allReflogs(ctx)
	if err != nil {
		return err
	}
	h.hasLog = len(logs["HEAD"]) > 0
	for name, updates := range logs {
		if name == stashRef || strings.HasPrefix(name, savedRefs) || strings.HasPrefix(name, gitdir.KeptRefs) {
			continue
		}
		for _, update := range updates {
			if isCopy(name) || strings.HasPrefix(name, remoteRefs) {
				h.former = append(h.former, update.from, update.to)
			} else {
				h.logged = append(h.logged, update.from, update.to)
			}
			if makingMessage().MatchString(update.message) {
				h.made = append(h.made, update.to)
			}
		}
	}
	// Where the start of the reflog has expired, any of the tips may have been made here.
	if !h.hasLog || logs["HEAD"][0].from != "" {
		h.made = append(h.made, h.tips...)
	}
	if config, err := r.config(ctx); err != nil || config.Bool("core.logAllRefUpdates", true) || config.Get("core.logAllRefUpdates") == "always" {
		return err
	}
	// With no reflog, this is the only trace of a commit that was reset away.
	before, err := r.ref(ctx, "ORIG_HEAD")
	h.logged, h.hasLog = append(h.logged, before), false
	return err
}

// unproved counts what is published neither by our records nor by the offered refs, and returns the commits among
// that. It reads objects from store, which has at least those of r.
func (h holdings) unproved(ctx context.Context, r, store *Repository, offered offeredRefs, isFinal bool) (work vcs.Work, commits map[vcs.Revision]bool, err error) {
	commits = map[vcs.Revision]bool{}
	// count returns how many more commits the tips reach and known does not, and a clue to the newest.
	count := func(tips []vcs.Revision, known ...[]vcs.Revision) (n int, clue vcs.Clue) {
		found, failure := store.commitsOutside(ctx, tips, slices.Concat(known...))
		err = errors.Join(err, failure)
		for _, id := range slices.Backward(found) {
			if !commits[id] {
				commits[id], n, clue = true, n+1, r.clue("log "+string(id))
			}
		}
		return n, clue
	}
	published := slices.Concat(h.fetched, offered.ids())
	n, clue := count(h.tips, published)
	work.Add(vcs.Work{Unpublished: n, Clue: clue}, "")

	isOffered := lookup.Set(offered.ids())
	for _, name := range slices.Sorted(maps.Keys(h.refs)) {
		id := h.refs[name]
		tag, isTag := strings.CutPrefix(name, tagRefs)
		isProved := slices.Contains(offered[name], id) || isTag && h.fetchedTags.has(tag, id)
		// A tag and a replacement say something by their names. Any other ref only holds on to its object.
		if !isProved && !isTag && !strings.HasPrefix(name, replaceRefs) {
			isProved = isOffered[id] || store.isCommitWithin(ctx, id, published)
		}
		if !isProved {
			work.Add(vcs.Work{Refs: 1, Clue: r.clue("show " + refusal.Word(name) + " --")}, "")
		}
	}
	// The commits of those refs are in their reflogs too, and are not to be counted twice.
	count(slices.Collect(maps.Values(h.refs)), published)

	if !isFinal {
		// A command of ours that was undone leaves its commits in the reflog, and must not stop the next undo.
		published = append(published, h.kept...)
	}
	n, clue = count(h.logged, published, h.former)
	work.Add(vcs.Work{Unnamed: n, Clue: clue}, "")
	if isFinal {
		n, clue = count(h.made, offered.ids())
		work.Add(vcs.Work{Unconfirmed: n, Clue: clue}, "")
	}
	return work, commits, err
}

// isCommitWithin reports whether id is a commit, and not a tag, that one of known surely reaches.
func (r *Repository) isCommitWithin(ctx context.Context, id vcs.Revision, known []vcs.Revision) bool {
	if commit, _ := r.peel(ctx, id); commit != id {
		return false
	}
	isWithin, _ := r.isWithin(ctx, id, known)
	return isWithin
}
