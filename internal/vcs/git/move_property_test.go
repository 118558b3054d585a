package git

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// clashingPaths are files in one tree and directories in another.
var clashingPaths = []string{"a", "a/b", "a/b/c", "a/x.o", "d", "d/e", "x.o", "odd \"*\n"}

// putAnything makes path a file, a link or nothing, whatever was at, above or below it.
func putAnything(t *rapid.T, root string) {
	path := filepath.Join(root, rapid.SampledFrom(clashingPaths).Draw(t, "path"))
	for dir := filepath.Dir(path); dir != root; dir = filepath.Dir(dir) {
		for info, err := os.Lstat(dir); err == nil && !info.IsDir(); info, err = os.Lstat(dir) {
			_ = os.Remove(dir)
		}
	}
	_ = os.RemoveAll(path)
	text := rapid.SampledFrom([]string{"one\n", "one\ntwo\n", "", "#!", "link", "gone"}).Draw(t, "text")
	if text == "gone" {
		return
	}
	_ = os.MkdirAll(filepath.Dir(path), 0o777)
	switch text {
	case "link":
		_ = os.Symlink("nowhere", path)
	case "#!":
		_ = os.WriteFile(path, []byte(text), 0o777)
	default:
		_ = os.WriteFile(path, []byte(text), 0o666)
	}
}

// cutShort opens dir with a context that ends just before that many processes have started.
func cutShort(t *rapid.T, dir string, processes int) (context.Context, *Repository) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	system := New(&proc.Runner{Trace: func(string, []string) {
		if processes--; processes <= 0 {
			cancel()
		}
	}}, Options{})
	return ctx, must(system.At(dir))
}

func TestAnyForcedMoveCanBeTakenBackFromAnyPoint(t *testing.T) {
	f := newFixture(t)
	trees := 0
	rapid.Check(t, func(t *rapid.T) {
		trees++
		box, dir := f.For(t), f.Path(fmt.Sprint("tree", trees))
		box.Git(".", "init", "-q", dir)
		box.Write(dir+"/.git/info/exclude", "*.o\n")
		edit := func(most int) {
			for range rapid.IntRange(0, most).Draw(t, "edits") {
				putAnything(t, dir)
			}
			box.Git(dir, "add", "--all", "--force")
		}
		r := f.open(dir)
		var revisions []vcs.Revision
		for range 2 {
			edit(4)
			box.Git(dir, "commit", "-q", "--allow-empty", "-m", "More")
			revisions = append(revisions, must(r.ref(f.ctx, "HEAD")))
		}
		if rapid.Bool().Draw(t, "stages") {
			edit(2)
		}
		for range rapid.IntRange(0, 3).Draw(t, "unstaged edits") {
			putAnything(t, dir)
		}
		takesBack(t, box, r, revisions[0])
		box.Check(os.RemoveAll(dir))
	})
}

func takesBack(t *rapid.T, box *testkit.Sandbox, r *Repository, to vcs.Revision) {
	ctx := t.Context()
	move, impact, err := r.Prepare(ctx, vcs.Goal{Revision: to})
	box.Check(err)
	if len(impact.Overwritten) > 0 {
		move.Saved = new(must(r.Save(ctx, impact.Overwritten)))
	}
	before := box.Fingerprint(r.dir)
	applyCtx, applier := cutShort(t, r.dir, rapid.SampledFrom([]int{100, 100, 1, 2, 3, 4}).Draw(t, "processes of Apply"))
	if err := applier.Apply(applyCtx, move); applyCtx.Err() == nil {
		box.Check(err)
		for _, change := range must(r.askStatus(ctx, "--untracked-files=all", "--ignored")) {
			if _, isChanged := impact.Changed[change.Path]; isChanged {
				t.Fatalf("%q is not as the revision has it", change.Path)
			}
		}
		same(t, must(r.Obstacles(ctx, move)), nil)
	}
	revertCtx, reverter := cutShort(t, r.dir, rapid.IntRange(1, 8).Draw(t, "processes of Revert"))
	_ = reverter.Revert(revertCtx, move)
	box.Check(r.Revert(ctx, move))
	same(t, before.Diff(box.Fingerprint(r.dir)), "")
}
