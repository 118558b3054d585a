package git

import (
	"context"
	"errors"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// ourFetch starts the reflog message of a ref that a fetch of ours wrote.
const ourFetch = "git-scmproj fetch"

// fetchWithTags runs a git fetch that may bring tags, and notes those that it brought. The user may tag
// while it runs, so git is made to log each ref that it writes.
func (r *Repository) fetchWithTags(ctx context.Context, from remote, t transfer) error {
	before, err := r.ListRefs(ctx, tagRefs)
	if err != nil {
		return err
	}
	t.Args = append([]string{"-c", "core.logAllRefUpdates=always"}, t.Args...)
	t.Env = append(t.Env, "GIT_REFLOG_ACTION="+ourFetch)
	defer r.chooseProtocol(ctx, &t)()
	err = r.fetchPastClashes(ctx, from, t)
	// git fails if it turns down one ref, and has by then written the others.
	if sortErr := r.sortNewTags(context.WithoutCancel(ctx), from, before); err == nil {
		return sortErr
	}
	return err
}

// sortNewTags tells the fetched tags from the user's, among those that are not as before.
func (r *Repository) sortNewTags(ctx context.Context, from remote, before map[string]vcs.Revision) error {
	tags, err := r.ListRefs(ctx, tagRefs)
	fetched := map[string]vcs.Revision{}
	for name, id := range tags {
		if id == before[name] {
			continue
		}
		log := r.shared("logs/" + tagRefs + name)
		updates, _ := readReflog(log)
		for _, update := range updates {
			if !strings.HasPrefix(update.message, ourFetch) {
				continue
			}
			fetched[name] = update.to
			if update.to == id && update.from != "" && update.from != before[name] {
				err = errors.Join(err, r.giveTagBack(ctx, from, name, update))
			} else if len(updates) == 1 {
				_ = os.Remove(log)
			}
		}
	}
	return errors.Join(err, r.noteFetchedTags(fetched))
}

// giveTagBack restores a tag that the user made during a fetch. git overwrites it if the remote has one of
// that name, which then stays among our copies of the remote's refs.
func (r *Repository) giveTagBack(ctx context.Context, from remote, name string, overwrite refUpdate) error {
	updates := []string{
		"update " + tagRefs + name + " " + string(overwrite.from) + " " + string(overwrite.to),
		"update " + from.ours(tagRefs+name) + " " + string(overwrite.to),
	}
	return r.updateRefs(ctx, updates)
}
