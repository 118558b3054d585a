package journal

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// validate refuses a step that names anything outside the working trees and the slots. It judges what
// is written as well as what is read, so that no journal of ours is refused later.
func validate(step Step) error {
	places, inTree := []string{step.Subject()}, []string(nil)
	switch step := step.(type) {
	case *Write:
		if step.In != nil {
			places = append(places, step.In.Path)
		}
	case *Inventory:
		places = slices.AppendSeq(slices.AppendSeq(places, maps.Keys(step.Old)), maps.Keys(step.New))
	case *Move:
		inTree = slices.Collect(maps.Keys(step.Move.Inner))
		if saved := step.Move.Saved; saved != nil {
			inTree = append(append(inTree, saved.Name), saved.Paths...)
		}
	case *Commit:
		for _, edit := range slices.Concat(step.Recording.Entries, step.Recording.Notes) {
			inTree = append(inTree, cmp.Or(string(edit.Name), "."))
		}
	case *Note:
		if !strings.HasPrefix(step.Name, "scmproj") || strings.ContainsAny(step.Name, `/\`) {
			return fmt.Errorf("%q is no note of git-scmproj", step.Name)
		}
	case *StateNote:
		if path.Ext(step.Name) != ".json" || strings.ContainsAny(step.Name, `/\`) {
			return fmt.Errorf("%q is no note of git-scmproj", step.Name)
		}
	case FileWriter:
		inTree = step.FilesInTree()
	case Borrower:
		if slot := step.Borrowing(); !slot.IsValid() || !slot.In(state.Borrowed) {
			return fmt.Errorf("%q is no slot for a former .git", slot)
		}
	case Waiter:
		if slot := step.Waiting(); !slot.IsValid() || !slot.In(state.Worktrees) {
			return fmt.Errorf("%q is no slot for a worktree", slot)
		}
	case *MoveIn, *MoveOut:
		if slot := slotOf(step); !slot.IsValid() {
			return fmt.Errorf("%q is no slot of the state directory", slot)
		}
		if step.Subject() == "." {
			return errors.New("the root cannot be moved")
		}
	}
	outside := slices.Concat(slices.DeleteFunc(places, state.IsPlace), slices.DeleteFunc(inTree, filepath.IsLocal))
	if len(outside) > 0 {
		return fmt.Errorf("%q is outside the workspace", slices.Min(outside))
	}
	return nil
}
