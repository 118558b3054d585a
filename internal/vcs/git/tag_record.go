package git

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// fetchedTagsFile lists the tags that came from a remote, as git itself cannot tell those from the user's
// own. After the format, a line holds an id, or an id and a name. Earlier releases read and write only the first kind.
const fetchedTagsFile, fetchedTagsFormat = "scmproj-tags", "format 1"

// A tagRecord has the names under which each id was fetched.
type tagRecord map[vcs.Revision][]string

func (t tagRecord) ids() []vcs.Revision { return slices.Sorted(maps.Keys(t)) }

// has goes by the id alone where no name was recorded.
func (t tagRecord) has(name string, id vcs.Revision) bool {
	names, isKnown := t[id]
	return isKnown && (len(names) == 0 || slices.Contains(names, name))
}

func (r *Repository) fetchedTags() tagRecord {
	data, _ := files.Read(r.shared(fetchedTagsFile))
	return parseTagRecord(string(data))
}

func parseTagRecord(data string) tagRecord {
	record := tagRecord{}
	for _, line := range splitLines(data) {
		text, name, _ := strings.Cut(line, " ")
		if id := vcs.Revision(text); id.IsGit() {
			record[id] = append(record[id], strings.Fields(name)...)
		}
	}
	return record
}

// noteClonedTags records the tags of a new clone. A clone packs its refs, so one with a file of its own
// came later, and may be the user's.
func (r *Repository) noteClonedTags(ctx context.Context) error {
	tags, err := r.ListRefs(ctx, tagRefs)
	if err != nil {
		return err
	}
	_ = fs.WalkDir(os.DirFS(r.shared(tagRefs)), ".", func(name string, _ fs.DirEntry, _ error) error {
		delete(tags, name)
		return nil
	})
	return r.noteFetchedTags(tags)
}

// noteFetchedTags records that a remote has these tags.
func (r *Repository) noteFetchedTags(tags map[string]vcs.Revision) error {
	if len(tags) == 0 {
		return nil
	}
	record := r.fetchedTags()
	for name, id := range tags {
		if !slices.Contains(record[id], name) {
			record[id] = append(record[id], name)
		}
	}
	return files.Replace(r.shared(fetchedTagsFile), record.format(), 0o666)
}

func (t tagRecord) format() []byte {
	lines := []string{fetchedTagsFormat}
	for _, id := range t.ids() {
		lines = append(lines, string(id))
		for _, name := range slices.Sorted(slices.Values(t[id])) {
			lines = append(lines, string(id)+" "+name)
		}
	}
	return joinLines(lines)
}

// isPublishedTag reports whether we fetched or pushed the tag with this id.
func (r *Repository) isPublishedTag(object vcs.Revision) bool {
	_, isKnown := r.fetchedTags()[object]
	return isKnown
}

// IsPublishedAs is isPublishedTag under one name. Lightweight tags of one commit all have the same id.
func (r *Repository) IsPublishedAs(name string, object vcs.Revision) bool {
	return r.fetchedTags().has(name, object)
}
