package bzr

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// An editor changes a tree at random, on so few paths that all kinds of collision happen.
type editor struct {
	*world
	random *rand.Rand
	serial int
}

func (e *editor) path() string {
	paths := []string{"a", "b", "c", "a/a", "a/b", "b/a", "c/a", "a/a/a"}
	return paths[e.random.IntN(len(paths))]
}

// put replaces whatever is at a random path, or above it, with text.
func (e *editor) put(dir, text string) {
	path := dir
	for name := range strings.SplitSeq(e.path(), "/") {
		if info, err := os.Lstat(e.Path(path)); err == nil && !info.IsDir() {
			e.Write(path, testkit.Deleted)
		}
		path += "/" + name
	}
	e.Write(path, testkit.Deleted)
	e.Write(path, text)
}

// edit does one thing that a user might. A brz command that makes no sense there just fails.
func (e *editor) edit(dir, author string) {
	e.serial++
	text := fmt.Sprintf("%s %d", author, e.serial)
	switch e.random.IntN(9) {
	case 0:
		e.put(dir, testkit.Symlink(text))
	case 1:
		e.put(dir, "#!"+text)
	case 2:
		e.brz.Run(dir, "remove", "--no-backup", e.path())
	case 3:
		e.brz.Run(dir, "remove", "--keep", e.path())
	case 4, 5:
		e.brz.Run(dir, "mv", e.path(), e.path())
	case 6:
		e.put(dir, text)
		e.brz.Run(dir, "add")
	default:
		e.put(dir, text)
	}
}

func (e *editor) revision() vcs.Revision {
	for range 4 {
		e.edit(up, "upstream")
	}
	e.brz.Run(up, "add")
	return e.commit(up, nil)
}

// leaves maps each file and link below dir to what it holds.
func (w *world) leaves(dir string) map[string]string {
	found := map[string]string{}
	w.Check(filepath.WalkDir(w.Path(dir), func(name string, entry fs.DirEntry, err error) error {
		path := filepath.ToSlash(strings.TrimPrefix(name, w.Path(dir)+string(filepath.Separator)))
		switch {
		case err != nil:
			return err
		case entry.Name() == controlName:
			return filepath.SkipDir
		case entry.Type() == fs.ModeSymlink:
			found[path], err = os.Readlink(name)
		case !entry.IsDir():
			found[path] = w.Read(name)
		}
		return err
	}))
	return found
}

// SCMPROJ_BAZAAR_CASES=500 makes this a long search.
func TestAnyMoveKeepsWorkAndCanBeTakenBack(t *testing.T) {
	cases, err := strconv.Atoi(os.Getenv("SCMPROJ_BAZAAR_CASES"))
	if err != nil {
		cases = 8
	}
	for seed := range cases {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			e := &editor{world: newWorld(t), random: rand.New(rand.NewPCG(uint64(seed), 0))}
			e.commit(up, fileSet{"a/a": "upstream a", "a/b": "upstream b", "b": "upstream c"})
			from := e.revision()
			r := e.clone("tree", "")
			to := e.revision()
			must(r.Fetch(t.Context(), e.source(), ""))(t)
			for range 1 + e.random.IntN(3) {
				e.edit("tree", "mine")
			}
			if e.brz.Run("tree", "status").Code != 0 {
				t.Skip("Breezy itself cannot make sense of this tree")
			}
			if seed%3 == 0 {
				e.checkStash(r, from)
			}
			e.checkMove(r, from, to)
		})
	}
}

// checkStash sets all changes aside and brings them back, by the calls that a stash makes.
func (w *world) checkStash(r vcs.Repository, at vcs.Revision) {
	t, ctx, tree := w.t, w.t.Context(), r.(*Repository)
	before := w.state("tree")
	var paths []string
	for _, change := range must(tree.ChangesByFile(ctx))(t) {
		paths = append(paths, change.Path)
	}
	if len(paths) == 0 {
		return
	}
	move, _ := w.prepare(r, at)
	move.Saved = new(must(r.Save(ctx, must(tree.WithChangedParents(ctx, paths))(t)))(t))
	w.Check(r.Revert(ctx, move))
	w.Check(r.Apply(ctx, move))
	equal(t, "the changes that are left", len(must(r.Changes(ctx))(t)), 0)
	w.Check(r.Revert(ctx, move))
	w.sameState("tree", before)
}

func (w *world) checkMove(r vcs.Repository, from, to vcs.Revision) {
	t, ctx := w.t, w.t.Context()
	before, was := w.state("tree"), w.leaves("tree")
	equal(t, "there are changes", len(must(r.Changes(ctx))(t)) > 0, before["(status)"] != "")
	move, impact := w.prepare(r, to)
	equal(t, "the start", move.From.Revision, from)
	if len(impact.Overwritten) > 0 {
		move.Saved = new(must(r.Save(ctx, impact.Overwritten))(t))
	}
	w.Check(r.Apply(ctx, move))

	now, wanted := w.leaves("tree"), w.leaves(up)
	for path, text := range was {
		if slices.Contains(impact.Overwritten, path) {
			equal(t, "the saved "+path, w.leaves("tree/" + move.Saved.Name + "/files")[path], text)
		} else if strings.Contains(text, "mine") {
			equal(t, "the user's "+path, now[path], text)
		}
	}
	for path, entry := range impact.Changed {
		if entry != vcs.Absent {
			equal(t, path, now[path], wanted[path])
		}
	}
	if status := w.brz.Must("tree", "status"); before["(status)"] == "" {
		equal(t, "the status", status, "")
	}
	w.Check(r.Revert(ctx, move))
	w.sameState("tree", before)
}
