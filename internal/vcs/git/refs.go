package git

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

// Where refs lie: git's own, then ours.
const (
	branchRefs   = "refs/heads/"
	tagRefs      = "refs/tags/"
	remoteRefs   = "refs/remotes/"
	replaceRefs  = "refs/replace/"
	prefetchRefs = "refs/prefetch/"
	stashRef     = "refs/stash"
	fetchedRefs  = "refs/scmproj/fetched/"
	privateRefs  = "refs/scmproj/remotes/"
	savedRefs    = "refs/scmproj/saved/"
	// RecordCopyRefs holds our copies of the remotes' records of patches.
	RecordCopyRefs = "refs/scmproj/records/"
)

func (r *Repository) refStore() gitref.Store {
	return gitref.Store{GitDir: r.gitDir, CommonDir: r.commonDir}
}

// Position says what is checked out.
func (r *Repository) Position(ctx context.Context) (vcs.Position, error) {
	head, err := r.readRef(ctx, "HEAD")
	position := vcs.Position{Revision: head.ID}
	if branch, ok := strings.CutPrefix(head.Name, branchRefs); ok {
		position.Branch = branch
	}
	return position, err
}

// ref returns the id that a full name points at, which may be a tag's, or "" if there is no such ref.
func (r *Repository) ref(ctx context.Context, name string) (vcs.Revision, error) {
	ref, err := r.readRef(ctx, name)
	return ref.ID, err
}

// readRef reads a ref, and also says at which name a symbolic one ends.
func (r *Repository) readRef(ctx context.Context, name string) (gitref.Ref, error) {
	if !gitref.ValidName(name) {
		return gitref.Ref{Name: name}, nil
	}
	if ref, err := r.refStore().Read(name); err == nil {
		return ref, nil
	}
	if target, err := r.run(ctx, "symbolic-ref", "-q", name); err == nil {
		name = target
	} else if !answeredNo(err) {
		return gitref.Ref{}, err
	}
	id, err := r.run(ctx, "rev-parse", "-q", "--verify", name)
	if answeredNo(err) {
		err = nil
	}
	return gitref.Ref{Name: name, ID: vcs.Revision(id)}, err
}

// ListRefs returns the refs below prefix, which ends in a slash, by the rest of their names. Symbolic
// refs are left out, and tags are not peeled.
func (r *Repository) ListRefs(ctx context.Context, prefix string) (map[string]vcs.Revision, error) {
	if refs, err := r.refStore().List(prefix); err == nil {
		return refs, nil
	}
	out, err := r.run(ctx, "for-each-ref", "--format=%(objectname) %(refname) %(symref)", prefix)
	refs := map[string]vcs.Revision{}
	for _, line := range splitLines(out) {
		if fields := strings.Split(line, " "); len(fields) == 3 && fields[2] == "" {
			refs[strings.TrimPrefix(fields[1], prefix)] = vcs.Revision(fields[0])
		}
	}
	return refs, err
}

// SetRefs points each full name at its id, all or none.
func (r *Repository) SetRefs(ctx context.Context, refs map[string]vcs.Revision) error {
	if len(refs) == 0 {
		return nil
	}
	var updates []string
	for name, id := range refs {
		updates = append(updates, "update "+name+" "+string(id))
	}
	_, err := r.exec(ctx, call{Args: []string{"update-ref", "--no-deref", "--stdin"}, Stdin: joinLines(updates)})
	return err
}

// moveRef makes, moves or deletes a ref, and fails unless that is at from. An empty revision is no ref. HEAD stands for
// the branch that it names, if any. why is for the reflog.
func (r *Repository) moveRef(ctx context.Context, name string, from, to vcs.Revision, why string) error {
	if from == to {
		return nil
	}
	update := []string{"--", name, string(to), string(from)}
	if to == "" {
		update = []string{"-d", "--", name, string(from)}
	}
	_, err := r.unhooked().run(ctx, append([]string{"update-ref", "-m", why}, update...)...)
	return err
}

// byUs is the reflog message of an update that has no other reason to give.
const byUs = "git-scmproj"

// markFetched notes that a remote gave us rev, so that it never passes for the user's work.
func (r *Repository) markFetched(ctx context.Context, rev vcs.Revision) error {
	return r.nameByID(ctx, fetchedRefs, rev)
}

// nameByID makes the ref below prefix that is called as the object is.
func (r *Repository) nameByID(ctx context.Context, prefix string, rev vcs.Revision) error {
	name := prefix + string(rev)
	if files.Exists(r.shared(name)) {
		return nil
	}
	if r.needsGitForRefs(ctx) {
		return r.updateRefs(ctx, []string{"update " + name + " " + string(rev)})
	}
	// The name fixes the content, so no lock is needed; git passes over a name that ends in .lock.
	temporary := r.shared(name + ".new.lock")
	if err := writeCreating(temporary, string(rev)+"\n"); err != nil {
		return err
	}
	return files.Rename(temporary, r.shared(name))
}

// updateRefs hands git update-ref these lines, which it carries out all or none.
func (r *Repository) updateRefs(ctx context.Context, lines []string) error {
	if len(lines) == 0 {
		return nil
	}
	_, err := r.unhooked().exec(ctx, call{Args: []string{"update-ref", "--no-deref", "--stdin"}, Stdin: joinLines(lines)})
	return err
}

// needsGitForRefs reports whether a ref is more than a plain file with the usual permissions. git init copies
// core.sharedRepository into a repository's own settings.
func (r *Repository) needsGitForRefs(ctx context.Context) bool {
	config, err := r.OwnSettings(ctx)
	return err != nil || r.refStore().IsReftable() || !slices.Contains([]string{"", "0", "false", "umask"}, config.Get("core.sharedRepository"))
}

// fullRefs is ListRefs of every ref, by full name.
func (r *Repository) fullRefs(ctx context.Context) (map[string]vcs.Revision, error) {
	below, err := r.ListRefs(ctx, "refs/")
	refs := make(map[string]vcs.Revision, len(below))
	for name, id := range below {
		refs["refs/"+name] = id
	}
	return refs, err
}

// allRefs is fullRefs, but fails at a ref that git would pass over as broken.
func (r *Repository) allRefs(ctx context.Context) (map[string]vcs.Revision, error) {
	const top = "refs/"
	if _, err := r.refStore().List(top); err != nil && !r.refStore().IsReftable() {
		return nil, errors.New("a file in " + r.shared(top) + " cannot be read as a ref")
	}
	return r.fullRefs(ctx)
}

func (r *Repository) tipsBelow(ctx context.Context, prefixes ...string) ([]vcs.Revision, error) {
	var tips []vcs.Revision
	for _, prefix := range prefixes {
		refs, err := r.ListRefs(ctx, prefix)
		if err != nil {
			return nil, err
		}
		tips = slices.AppendSeq(tips, maps.Values(refs))
	}
	return tips, nil
}

// DeleteRef deletes the ref with this full name, if there is one.
func (r *Repository) DeleteRef(ctx context.Context, name string) error {
	_, err := r.run(ctx, "update-ref", "--no-deref", "-d", name)
	return err
}
