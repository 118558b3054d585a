package journal

import (
	"errors"
	"fmt"
	"os"
	"testing"
)

// write records an operation that gives a new file this text.
func write(t *testing.T, site *Site, file string) {
	t.Helper()
	change := site.Begin("write", false)
	must(t, change.Run(t.Context(), Stage{&Write{Path: file, New: &Content{Data: []byte(file)}}}))
	must(t, errors.Join(change.Checkpoint(), change.End()))
}

func expectLog(t *testing.T, site *Site, want string) {
	t.Helper()
	entries, err := site.Log()
	must(t, err)
	var got []string
	for _, entry := range entries {
		got = append(got, fmt.Sprint(entry.ID)+string(entry.Standing))
	}
	if fmt.Sprint(got) != want {
		t.Errorf("the log is %v, want %s", got, want)
	}
}

func TestANewOperationAbandonsWhatWasUndoneButAPushDoesNot(t *testing.T) {
	site := newSite(t, nil)
	write(t, site, "a")
	write(t, site, "b")
	must(t, play(t, site, 2, Backward))
	push := site.Begin("publish", false)
	must(t, errors.Join(push.Add(&Push{Path: "."}), push.End()))
	expectLog(t, site, "[1 2.undone 3]")
	write(t, site, "c")
	expectLog(t, site, "[1 2.abandoned 3 4]")
	expect(t, site, map[string]string{"a": "a", "b": "", "c": "c"})
}

func TestAnOperationThatChangesNothingLeavesNoTrace(t *testing.T) {
	site := newSite(t, nil)
	change := site.Begin("checkout", false)
	must(t, errors.Join(change.Run(t.Context(), nil), change.Checkpoint(), change.End()))
	if left, _ := os.ReadDir(string(site.State)); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}

func TestTrimmingUsesNoNumberAgainAndLeavesNoGapToRedo(t *testing.T) {
	site := newSite(t, nil)
	for _, file := range []string{"a", "b", "c"} {
		write(t, site, file)
	}
	must(t, errors.Join(play(t, site, 3, Backward), play(t, site, 2, Backward)))
	must(t, site.Trim(1))
	expectLog(t, site, "[2.undone 3.undone]")
	must(t, site.Trim(2))
	expectLog(t, site, "[3.abandoned]")
	must(t, site.Trim(3))
	write(t, site, "d")
	expectLog(t, site, "[4]")
}

func TestARepairKeepsWhatCameBeforeACheckpoint(t *testing.T) {
	site := newSite(t, nil)
	killed := site.Begin("commit", false)
	must(t, killed.Run(t.Context(), Stage{&Write{Path: "kept", New: &Content{Data: []byte("x")}}}))
	must(t, killed.Checkpoint())
	must(t, killed.Run(t.Context(), Stage{&Write{Path: "half", New: &Content{Data: []byte("x")}}}))

	pending, err := site.Pending()
	must(t, err)
	resumed := site.Resume(pending)
	_, err = resumed.Rollback(t.Context())
	must(t, errors.Join(err, resumed.End()))
	expect(t, site, map[string]string{"kept": "x", "half": ""})
	expectLog(t, site, "[1]")
	must(t, play(t, site, 1, Backward))
	expect(t, site, map[string]string{"kept": ""})
}

func TestARefusedRedoPutsBackWhatItHadDone(t *testing.T) {
	site := newSite(t, beforeSwap)
	change := site.Begin("swap", false)
	for _, stage := range swap() {
		must(t, change.Run(t.Context(), stage))
	}
	must(t, errors.Join(change.Checkpoint(), change.End(), play(t, site, 1, Backward)))
	must(t, site.put("list", &Content{Data: []byte("mine")}))

	if err := play(t, site, 1, Forward); !errors.As(err, &ObstacleError{}) {
		t.Fatalf("got %v, want an ObstacleError", err)
	}
	expect(t, site, map[string]string{"a/f": "A", "b/f": "B", "list": "mine"})
	expectLog(t, site, "[1.undone]")
}
