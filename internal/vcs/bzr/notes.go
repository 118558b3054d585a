package bzr

import (
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// maxPublished bounds notes.Published. Forgetting one can only make more commits count as work.
const maxPublished = 200

// A damaged file counts as empty: all in it can be learnt again.
var notesFile = notefile.File[notes]{Name: "scmproj-notes.json", Format: 1, Mode: 0o666}

// notes hold what git keeps in remote-tracking refs, info/exclude and its config, and Bazaar nowhere.
type notes struct {
	// Origin is a local origin as it was given, since Breezy stores a path and a file: URL alike.
	Origin string `json:"origin,omitempty"`
	// Tips holds the tip of each source when it was last seen.
	Tips map[string]vcs.Revision `json:"tips,omitempty"`
	// Followed is the origin's tip, from which revision numbers count.
	Followed vcs.Revision `json:"followed,omitempty"`
	// Names holds what revision specs meant at Followed.
	Names map[string]vcs.Revision `json:"names,omitempty"`
	// Published lists other revisions that a remote was seen to have, oldest first.
	Published   []vcs.Revision `json:"published,omitempty"`
	Excluded    []string       `json:"excluded,omitempty"`
	MergeDriver string         `json:"mergeDriver,omitempty"`
}

func (r *Repository) readNotes() (notes, error) { return notesFile.Read(r.ControlDir()) }

// editNotes writes nothing if edit changes nothing.
func (r *Repository) editNotes(edit func(*notes)) error {
	r.busy.Lock()
	defer r.busy.Unlock()
	return notesFile.Update(r.ControlDir(), edit)
}

func (r *Repository) noteRemote(from vcs.Source, spec string, got downloaded) error {
	origin, err := r.origin()
	if err == nil {
		err = r.noteTags(got.Tags)
	}
	if err != nil {
		return err
	}
	return r.editNotes(func(n *notes) {
		n.setTip(from, got.Tip)
		n.publish(got.Revision)
		if repourl.Same(origin, from.URL) {
			n.follow(got.Tip)
			n.name(spec, got.Revision)
		}
	})
}

// sourceKey holds no password, and is the same for each way to reach one server.
func sourceKey(from vcs.Source) string {
	if branch := followed(from); branch != "" {
		return repourl.Identity(from.URL) + ",branch=" + branch
	}
	return repourl.Identity(from.URL)
}

func (n *notes) spellOrigin(url string) {
	if n.Origin = ""; repourl.IsLocal(url) {
		n.Origin = url
	}
}

func (n *notes) setTip(of vcs.Source, tip vcs.Revision) {
	if n.Tips == nil {
		n.Tips = map[string]vcs.Revision{}
	}
	key := sourceKey(of)
	if old := n.Tips[key]; old != tip {
		n.publish(old)
	}
	n.Tips[key] = tip
}

func (n *notes) follow(tip vcs.Revision) {
	if n.Followed != tip {
		n.Followed, n.Names = tip, nil
	}
}

// name notes what a revision number meant. Ids need no note, and tags can be moved.
func (n *notes) name(spec string, rev vcs.Revision) {
	if rev == "" || n.Followed == "" || !countsFromTip(spec) {
		return
	}
	if n.Names == nil {
		n.Names = map[string]vcs.Revision{}
	}
	n.Names[spec] = rev
}

func (n *notes) publish(rev vcs.Revision) {
	if rev != "" && !slices.Contains(n.Published, rev) {
		n.Published = append(n.Published, rev)
		n.Published = n.Published[max(0, len(n.Published)-maxPublished):]
	}
}

func (n *notes) published() []vcs.Revision {
	return slices.AppendSeq(slices.Clone(n.Published), maps.Values(n.Tips))
}
