package state_test

import (
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
	"github.com/scmproj/git-scmproj/internal/workspace/stashes"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// FuzzNotes gives the same bytes to the reader of each note. It refuses them with the file's name and some advice, or
// returns only what its callers can use.
func FuzzNotes(f *testing.F) {
	for _, seed := range []string{
		`{"libs/net":{"owner":"net"},"a":{"owner":"net=x","link":"libs/net/a"},"b\u0000ff":{"owner":"net","copy":"00"}}`,
		`{"../a":{"owner":"a"}}`,
		`null`,
		`{"format":1,"revision":"12ab","url":"../net.git","sparse":["src"],"unplaced":true}`,
		`{"format":1,"command":"rebase","project":".","settled":{"net":null},"trees":[{"id":"net","place":"libs/net","halt":{}}]}`,
		`{"format":1,"command":"merge","trees":[{"place":"/a"}]}`,
		`{"format":1,"stashes":[{"message":"m","parts":[{"place":".","git":{"commit":"12ab","edits":{"files":[{"path":"a"}]}}}]}]}`,
		`{"format":1,"stashes":[{"parts":[{"place":".","bazaar":{}}]}]}`,
		`{"format":1,"pins":[{"component":"net","kept":"12","dropped":"34","at":{},"reflog":-1},{"component":"net","dropped":"it's","url":"u"}]}`,
		`{"format":1,"dir":"../b\u0000ff","gitDirs":[".git/worktrees/b"],"hasFiles":true,"holds":"work"}`,
		`{"format":1,"held":{"fix":{"tip":"12"}},"seen":null,"forks":["u"],"branches":["main"],"maintain":true}`,
		`{"format":2}`,
	} {
		f.Add([]byte(seed))
	}
	box := testkit.New(f)
	box.Git(".", "init", "-q")
	project, err := git.New(&proc.Runner{}, git.Options{}).At(box.Dir)
	box.Check(err)
	dir := state.Dir(project.ControlDir())
	f.Fuzz(func(t *testing.T, data []byte) {
		for name, read := range map[string]func(*testing.T, state.Dir) ([]string, error){
			"inventory.json": readInventory, "scmproj-memory.json": readBaseline, stop.File.Name: readStop, stashes.File.Name: readStashes,
			worktrees.AwayFile.Name: readAway, "scmproj-patches.json": readLedger, subscription.OwnFile: readSubscription,
			lostpins.FileName: func(t *testing.T, _ state.Dir) ([]string, error) { return nil, readDroppedPins(t, project) },
		} {
			if err := os.WriteFile(dir.Path(name), data, 0o600); err != nil {
				t.Fatal(err)
			}
			places, err := read(t, dir)
			if refused, _ := errors.AsType[*refusal.Error](err); err != nil && (refused == nil || refused.Next == "" || !strings.Contains(refused.Summary, name)) {
				t.Errorf("%s is refused without its name or advice: %v", name, err)
			}
			for _, place := range places {
				if !state.IsPlace(place) {
					t.Errorf("%s gives %q, which is outside the workspace", name, place)
				}
			}
		}
	})
}

func readInventory(_ *testing.T, dir state.Dir) (places []string, err error) {
	inventory, err := dir.Inventory()
	for _, owned := range inventory.ByOwner() {
		places = append(places, owned...)
	}
	return places, err
}

func readBaseline(t *testing.T, dir state.Dir) ([]string, error) {
	baseline, err := state.ReadBaseline(string(dir))
	if err == nil {
		err = state.WriteBaseline(string(dir), baseline)
	}
	if again, _ := state.ReadBaseline(string(dir)); err == nil && !again.Equal(baseline) {
		t.Errorf("the baseline %+v comes back as %+v", baseline, again)
	}
	return nil, err
}

func readStop(_ *testing.T, dir state.Dir) (places []string, err error) {
	note, err := stop.Read(dir)
	if note == nil {
		return nil, err
	}
	_ = note.Summary(&workspace.Workspace{RootPlace: "."}).String()
	for _, tree := range note.Trees {
		places = append(places, tree.Place)
	}
	return places, nil
}

func readStashes(t *testing.T, dir state.Dir) (places []string, err error) {
	all, err := stashes.Read(dir)
	for _, stash := range all {
		for _, part := range stash.Parts {
			places = append(places, part.Place)
			if part.Git == nil && (part.Bazaar == nil || part.Bazaar.Saved == nil) {
				t.Errorf("the part at %s has no changes", part.Place)
			}
		}
	}
	return places, err
}

// readAway returns no places, as a worktree may lie anywhere.
func readAway(t *testing.T, dir state.Dir) ([]string, error) {
	away, err := worktrees.AwayFile.Read(string(dir))
	if err != nil {
		return nil, err
	}
	err = worktrees.AwayFile.Write(string(dir), away)
	if again, _ := worktrees.AwayFile.Read(string(dir)); !reflect.DeepEqual(again, away) {
		t.Errorf("the worktree %+v comes back as %+v", away, again)
	}
	return nil, err
}

func readLedger(t *testing.T, dir state.Dir) ([]string, error) {
	if err := ledger.Update(string(dir), func(l *ledger.Ledger) { l.Seen["notice"] = true }); err != nil {
		return nil, err
	}
	again, err := ledger.Read(string(dir))
	if err != nil || !again.Seen["notice"] {
		t.Errorf("the ledger comes back as %+v, %v", again, err)
	}
	return nil, nil
}

func readSubscription(_ *testing.T, dir state.Dir) ([]string, error) {
	_, err := subscription.ReadOwn(string(dir))
	return nil, err
}

func readDroppedPins(t *testing.T, project vcs.Repository) error {
	pins, err := lostpins.Dismiss(project, "net")
	if len(pins) == 0 {
		return err
	}
	for _, pin := range pins {
		if warning := pin.Warning(t.Context(), lostpins.Place{}); !strings.Contains(warning, "to bring it in: git ") {
			t.Errorf("there is no way out in %q", warning)
		}
	}
	err = lostpins.Record(project, vcs.Position{}, true, pins)
	if again, _ := lostpins.Dismiss(project, "net"); !slices.Equal(again, pins) {
		t.Errorf("the dropped pins %+v come back as %+v", pins, again)
	}
	return err
}
