package journal

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// newSite returns a workspace that holds these files.
func newSite(t *testing.T, files map[string]string) *Site {
	t.Helper()
	site := &Site{Top: t.TempDir(), State: state.Dir(t.TempDir()), Jobs: 2}
	for path, text := range files {
		must(t, site.put(path, &Content{Data: []byte(text)}))
	}
	return site
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, site *Site, files map[string]string) {
	t.Helper()
	for path, want := range files {
		if got, _ := os.ReadFile(site.Path(path)); string(got) != want {
			t.Errorf("%s holds %q, want %q", path, got, want)
		}
	}
}

// play undoes or redoes an operation.
func play(t *testing.T, site *Site, id ID, direction Direction) error {
	t.Helper()
	records, err := site.History()
	must(t, err)
	change := site.Replay(records[slices.IndexFunc(records, func(r *Record) bool { return r.ID == id })], direction)
	_, err = change.Play(t.Context(), t.Context())
	return errors.Join(err, change.End())
}

// swap exchanges the directories a and b, and then rewrites a file.
func swap() []Stage {
	return []Stage{
		{&MoveOut{Path: "a", Slot: "transit/a"}, &MoveOut{Path: "b", Slot: "transit/b"}},
		{&MoveIn{Slot: "transit/a", Path: "b"}, &MoveIn{Slot: "transit/b", Path: "a"}},
		{&Write{Path: "list", Old: &Content{Data: []byte("ab")}, New: &Content{Data: []byte("ba")}}},
	}
}

var beforeSwap = map[string]string{"a/f": "A", "b/f": "B", "list": "ab"}

func TestAChangeCutShortAtAnyStepRollsBack(t *testing.T) {
	for done := range 6 {
		site := newSite(t, beforeSwap)
		change, remaining := site.Begin("swap", false), done
		for _, stage := range swap() {
			must(t, change.writeDown(true, stage))
			for _, step := range stage[:min(remaining, len(stage))] {
				must(t, step.Do(t.Context(), site))
			}
			if remaining -= len(stage); remaining < 0 {
				break
			}
		}
		// The crash also tore the line that was being written.
		file, err := os.OpenFile(change.site.State.Path(pendingFile), os.O_APPEND|os.O_WRONLY, 0)
		must(t, err)
		_, err = file.WriteString(`[{"kind":"she`)
		must(t, errors.Join(err, file.Close()))

		pending, err := site.Pending()
		must(t, err)
		resumed := site.Resume(pending)
		_, err = resumed.Rollback(t.Context())
		must(t, errors.Join(err, resumed.End()))
		expect(t, site, beforeSwap)
		if pending, _ := site.Pending(); pending != nil {
			t.Errorf("after %d steps, the journal is still there", done)
		}
	}
}

func TestARefusedUndoPutsBackWhatItHadReverted(t *testing.T) {
	site := newSite(t, map[string]string{"a/f": "A"})
	change := site.Begin("move", false)
	must(t, change.Run(t.Context(), Stage{&MoveOut{Path: "a", Slot: "transit/a"}}))
	must(t, change.Run(t.Context(), Stage{&MoveIn{Slot: "transit/a", Path: "a/inner"}}))
	must(t, errors.Join(change.Checkpoint(), change.End()))
	must(t, site.put("a/newer", &Content{Data: []byte("work")}))

	if err := play(t, site, 1, Backward); !errors.As(err, &ObstacleError{}) {
		t.Fatalf("got %v, want an ObstacleError", err)
	}
	expect(t, site, map[string]string{"a/inner/f": "A", "a/newer": "work"})

	must(t, os.Remove(site.Path("a/newer")))
	must(t, play(t, site, 1, Backward))
	expect(t, site, map[string]string{"a/f": "A"})
}

func TestAStepThatLeavesTheWorkspaceIsNeitherWrittenNorRead(t *testing.T) {
	for _, step := range []Step{
		&Write{Path: "../outside"},
		&Write{Path: "a/.GIT/config"},
		&Write{Path: ".bzrmeta/Scmproj-State/journal"},
		&Write{Path: "a", In: &Holder{Path: "/outside"}},
		&MoveOut{Path: "a", Slot: "parked/../../outside"},
		&MoveIn{Path: ".", Slot: "parked/a"},
		&Note{Path: "a", Name: "config"},
		&Move{Path: "a", Move: vcs.Move{Saved: &vcs.Saved{Name: "../outside"}}},
		&Move{Path: "a", Move: vcs.Move{Inner: map[string]vcs.Position{"../../outside": {}}}},
		&Commit{Path: "a", Recording: vcs.Recording{Notes: []vcs.Edit{{Name: []byte("../outside")}}}},
	} {
		site := newSite(t, nil)
		stored, err := json.Marshal(step)
		must(t, err)
		if site.Begin("checkout", false).writeDown(true, Stage{step}) == nil {
			t.Errorf("%s was written", stored)
		}
		must(t, site.StateDoor().Replace(pendingFile, fmt.Appendf(nil, "{}\n[{\"kind\":%q,\"step\":%s}]\n", step.Kind(), stored), 0o666))
		if _, err := site.Pending(); err == nil {
			t.Errorf("%s was read", stored)
		}
	}
}

func TestARefusedUndoDoesNotBringBackWhatTheUserDeleted(t *testing.T) {
	site := newSite(t, map[string]string{"a/f": "A", "b/f": "B"})
	change := site.Begin("move", false)
	must(t, change.Run(t.Context(), Stage{&MoveOut{Path: "a", Slot: "transit/a"}, &MoveOut{Path: "b", Slot: "transit/b"}}))
	must(t, change.Run(t.Context(), Stage{&MoveIn{Slot: "transit/a", Path: "a/inner"}, &MoveIn{Slot: "transit/b", Path: "c"}}))
	must(t, errors.Join(change.Checkpoint(), change.End()))
	must(t, errors.Join(os.RemoveAll(site.Path("c")), site.put("a/newer", &Content{Data: []byte("work")})))

	if err := play(t, site, 1, Backward); !errors.As(err, &ObstacleError{}) {
		t.Fatalf("got %v, want an ObstacleError", err)
	}
	expect(t, site, map[string]string{"a/inner/f": "A", "a/newer": "work", "c/f": ""})
}
