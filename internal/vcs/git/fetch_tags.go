package git

import (
	"context"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// fetchedTagsFile lists the ids of the tags that came from a remote, one a line after the format.
// git itself cannot tell those from the user's own.
const fetchedTagsFile, fetchedTagsFormat = "scmproj-tags", "format 1"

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
	_, err = r.transfer(ctx, t)
	// git fails if it turns down one ref, and has by then written the others.
	if sortErr := r.sortNewTags(context.WithoutCancel(ctx), from, before); err == nil {
		return sortErr
	}
	return err
}

// sortNewTags tells the fetched tags from the user's, among those that are not as before.
func (r *Repository) sortNewTags(ctx context.Context, from remote, before map[string]vcs.Revision) error {
	tags, err := r.ListRefs(ctx, tagRefs)
	var fetched []vcs.Revision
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
			fetched = append(fetched, update.to)
			if update.to == id && update.from != "" && update.from != before[name] {
				err = errors.Join(err, r.giveTagBack(ctx, from, name, update))
			} else if len(updates) == 1 {
				_ = os.Remove(log)
			}
		}
	}
	return errors.Join(err, r.noteFetchedTags(fetched...))
}

// giveTagBack restores a tag that the user made during a fetch. git overwrites it if the remote has one of
// that name, which then stays among our copies of the remote's refs.
func (r *Repository) giveTagBack(ctx context.Context, from remote, name string, overwrite refUpdate) error {
	updates := []string{
		"update " + tagRefs + name + " " + string(overwrite.from) + " " + string(overwrite.to),
		"update " + from.ours(tagRefs+name) + " " + string(overwrite.to),
	}
	_, err := r.exec(ctx, call{Args: []string{"-c", noHooks, "update-ref", "--stdin"}, Stdin: joinLines(updates)})
	return err
}

func (r *Repository) fetchedTags() []vcs.Revision {
	data, _ := files.Read(r.shared(fetchedTagsFile))
	var ids []vcs.Revision
	for _, line := range splitLines(string(data)) {
		if id := vcs.Revision(line); id.IsGit() {
			ids = append(ids, id)
		}
	}
	return ids
}

// noteClonedTags records all tags of a clone that is not yet where the user works.
func (r *Repository) noteClonedTags(ctx context.Context) error {
	tags, err := r.ListRefs(ctx, tagRefs)
	if err != nil {
		return err
	}
	return r.noteFetchedTags(slices.Collect(maps.Values(tags))...)
}

// noteFetchedTags records that a remote has the tags with these ids.
func (r *Repository) noteFetchedTags(ids ...vcs.Revision) error {
	if len(ids) == 0 {
		return nil
	}
	ids = append(r.fetchedTags(), ids...)
	slices.Sort(ids)
	lines := []string{fetchedTagsFormat}
	for _, id := range slices.Compact(ids) {
		lines = append(lines, string(id))
	}
	return files.Replace(r.shared(fetchedTagsFile), joinLines(lines), 0o666)
}
