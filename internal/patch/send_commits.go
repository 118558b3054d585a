package patch

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// findExisting lets a patch grow by its author's commits, or by those of someone who builds on it.
func (job *sending) findExisting(ctx context.Context) error {
	for _, p := range job.lib.Patches {
		if p.Name == job.name && (job.existing == nil || p.Held != nil) {
			job.existing = p
		}
	}
	p := job.existing
	if p == nil {
		return nil
	}
	contents, err := job.lib.Contents(ctx, p)
	if err != nil {
		return err
	}
	job.base, job.start = contents.Base, p.Tip
	if job.from.Branch != p.Branch() {
		if releases, err := job.lib.ReleasesOf(ctx, p); err != nil {
			return err
		} else if len(releases) > 0 {
			return releasedAlready(p, releases, "choose another --name")
		}
	}
	buildsOnIt, err := job.repo.Contains(ctx, job.from.Revision, p.Tip)
	if buildsOnIt || err != nil {
		return err
	}
	if isMine, err := job.isMine(ctx, p); isMine || p.Held != nil || err != nil {
		return err
	}
	return refusal.New(fmt.Sprintf("%s has sent a patch named %s already", contents.Author, p.Name),
		"choose another --name; or, to add to that patch, start from it: "+job.command("patch checkout", p.Label))
}

// choose finds the commits to send, in the order of history.
func (job *sending) choose(ctx context.Context, specs []string) error {
	if len(specs) == 0 {
		job.chosen = library.IDs(job.loose.Plain())
	}
	var named []vcs.Revision
	for _, spec := range specs {
		ids, err := job.resolve(ctx, spec)
		if err != nil {
			return err
		}
		named = append(named, ids...)
	}
	sendable := library.IDs(job.outside.Plain())
	for _, id := range named {
		if isSent, err := job.repo.Contains(ctx, job.start, id); err != nil {
			return err
		} else if !isSent && !slices.Contains(sendable, id) {
			return job.unsendable(ctx, id)
		} else if !isSent {
			job.chosen = append(job.chosen, id)
		}
	}
	job.chosen = slices.DeleteFunc(sendable, func(id vcs.Revision) bool { return !slices.Contains(job.chosen, id) })
	if len(job.chosen) == 0 && job.existing == nil {
		return refusal.New(job.label()+" has no unpublished commit to send", "commit your change first: "+job.git("commit -a"))
	}
	return nil
}

// resolve reads a commit's name, or a range.
func (job *sending) resolve(ctx context.Context, spec string) ([]vcs.Revision, error) {
	from, to, isRange := strings.Cut(spec, "..")
	ends := []string{spec}
	if isRange {
		ends = []string{cmp.Or(to, "HEAD"), cmp.Or(from, "HEAD")}
	}
	var ids []vcs.Revision
	for _, end := range ends {
		id, err := job.repo.Lookup(ctx, end)
		if err != nil {
			return nil, refusal.New(fmt.Sprintf("%s has no commit %q", job.label(), end), "see yours: "+job.git("log --oneline"))
		}
		ids = append(ids, id)
	}
	if !isRange {
		return ids, nil
	}
	commits, err := job.repo.Lineage(ctx, ids[0], ids[1])
	return library.IDs(library.Split{Above: commits}.Plain()), err
}

func (job *sending) unsendable(ctx context.Context, id vcs.Revision) error {
	if slices.Contains(library.IDs(job.outside.Above), id) {
		return refusal.New(id.Short()+" is a merge, which cannot be sent", "name the commits that it merged")
	}
	isInHead, err := job.repo.Contains(ctx, job.from.Revision, id)
	switch {
	case err != nil:
		return err
	case isInHead:
		return refusal.New("the library has "+id.Short()+" already", "see your commits: "+job.git("log --oneline HEAD --not --remotes"))
	}
	return refusal.New(id.Short()+" is not part of what "+job.label()+" has checked out", "first switch to its branch, or: "+job.git("cherry-pick", id.Short()))
}

// build puts the chosen commits on the patch, or on the nearest ancestor that takes them.
func (job *sending) build(ctx context.Context) (err error) {
	starts := job.outside.Nearest
	if job.existing != nil {
		starts = []vcs.Revision{job.start}
	}
	if len(starts) == 0 {
		return refusal.New(job.label()+" shares no history with "+job.lib.URL, "if it is a shallow clone: "+job.git("fetch --unshallow"))
	}
	for _, job.start = range starts {
		if job.tip, err = job.pick(ctx, job.joiner, job.start, job.chosen); integrate.AsConflict(err) == nil {
			break
		}
	}
	if conflict := integrate.AsConflict(err); conflict != nil {
		next := "also name the commits that they build on; see them: " + job.git("log --oneline", job.start.Short()+"..HEAD", "--") + words(conflict.Paths[:1])
		if job.existing != nil && !vcs.Reaches(ctx, job.repo, job.from.Revision, job.start) {
			next += "\nor, if you have rewritten what you sent, send it as a new patch: " + job.command("patch send", "--name", "NAME")
		}
		return integrate.Advice{Clash: refusal.NothingChanged + "by themselves, the commits do not apply to " + job.start.Short() + ": conflict", Instead: next}.Explain(err)
	}
	if err != nil || job.existing != nil {
		return err
	}
	if job.base = job.start; job.tip == job.start {
		return refusal.New("the library has those changes already", "")
	}
	return nil
}

// others are the user's commits that stay unpublished.
func (job *sending) others() []vcs.Revision {
	return slices.DeleteFunc(library.IDs(job.loose.Plain()), func(id vcs.Revision) bool { return slices.Contains(job.chosen, id) })
}

// carryOthers rebuilds the user's state on top of the patch, with exactly the files that it had.
func (job *sending) carryOthers(ctx context.Context) error {
	head := job.from.Revision
	if isOnTop, err := job.repo.Contains(ctx, head, job.tip); isOnTop || err != nil {
		return err
	}
	differing, err := job.rebuild(ctx)
	if err != nil || len(differing) == 0 {
		return err
	}
	isUpToDate, err := job.repo.Contains(ctx, head, job.start)
	switch {
	case err != nil:
		return err
	case !isUpToDate:
		return refusal.New(refusal.NothingChanged+"the patch "+job.existing.Label+" has changes that you lack, in "+refusal.List(differing),
			"first take them in: "+job.command("patch try", job.existing.Label, "--keep")+"\nor choose another --name")
	case len(job.loose.Plain()) == len(job.loose.Above):
		return integrate.Advice{
			Clash:   refusal.NothingChanged + "your other commits cannot go on top of the patch: conflict",
			Instead: "send them too, or first move the chosen ones to the bottom: " + job.git("rebase -i", job.start.Short()),
		}.Explain(&vcs.ConflictError{Paths: differing})
	}
	// A merge that was settled by hand cannot be replayed, so that history stays as it is.
	job.to.Revision, err = job.committer().CommitFiles(ctx, head, "Merge local work into "+library.Prefix+job.name, job.tip, head)
	return err
}

// rebuild returns the paths in which the result is not what the user has.
func (job *sending) rebuild(ctx context.Context) (differing []string, err error) {
	job.to.Revision = job.tip
	err = job.replay(ctx, job.loose.Nearest, job.others())
	if conflict := integrate.AsConflict(err); conflict != nil {
		return conflict.Paths, nil
	}
	if err != nil {
		return nil, err
	}
	return job.repo.ChangedPaths(ctx, job.from.Revision, job.to.Revision)
}
