package bzr

import (
	"maps"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// tags are revisions by the names of their tags.
type tags map[string]vcs.Revision

type tag struct {
	Name     string       `json:"name"`
	Revision vcs.Revision `json:"revision"`
}

// fetchedTags are those that a remote was seen to have. There may be thousands, and few commands need
// them, so they are not among the notes.
type fetchedTags struct {
	Tags tags `json:"tags"`
}

var fetchedTagsFile = notefile.File[fetchedTags]{Name: "scmproj-tags.json", Format: 1, Mode: 0o666}

func (r *Repository) noteTags(seen tags) error {
	if len(seen) == 0 {
		return nil
	}
	return fetchedTagsFile.Update(r.ControlDir(), func(known *fetchedTags) {
		// A download leaves a tag that we have as it is, even if the remote has moved its own.
		maps.Copy(seen, known.Tags)
		known.Tags = seen
	})
}

// tag returns the revision that a tag names, or "". The file is one bencoded dictionary of strings.
func (r *Repository) tag(name string) vcs.Revision {
	rest := strings.TrimPrefix(r.branchFile("tags"), "d")
	next := func() (string, bool) {
		digits, after, _ := strings.Cut(rest, ":")
		n, err := strconv.Atoi(digits)
		if err != nil || n < 0 || n > len(after) {
			return "", false
		}
		rest = after[n:]
		return after[:n], true
	}
	for {
		key, _ := next()
		value, ok := next()
		if !ok || key == name {
			return vcs.Revision(value)
		}
	}
}
