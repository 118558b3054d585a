package state_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/stashes"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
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
		`{"format":2}`,
	} {
		f.Add([]byte(seed))
	}
	dir := state.Dir(f.TempDir())
	f.Fuzz(func(t *testing.T, data []byte) {
		for name, read := range map[string]func(*testing.T, state.Dir) ([]string, error){
			"inventory.json": readInventory, "scmproj-memory.json": readBaseline, stop.File.Name: readStop, stashes.File.Name: readStashes,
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
