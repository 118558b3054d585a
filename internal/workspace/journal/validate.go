package journal

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A Namer is a step that names more paths than its subject.
type Namer interface {
	// Paths lists them. Each starts at the outermost root, or at a repository in the workspace.
	Paths() []string
}

// validate refuses a stored step that names anything outside the working trees and the slots.
func validate(step Step) error {
	paths := []string{step.Subject()}
	if namer, namesMore := step.(Namer); namesMore {
		paths = append(paths, namer.Paths()...)
	}
	for _, path := range paths {
		if !state.IsPlace(path) {
			return fmt.Errorf("%q is outside the workspace", path)
		}
	}
	switch step := step.(type) {
	case *Note:
		if !strings.HasPrefix(step.Name, "scmproj") || strings.ContainsAny(step.Name, `/\`) {
			return fmt.Errorf("%q is no note of git-scmproj", step.Name)
		}
	case *MoveIn, *MoveOut:
		if slot := slotOf(step); !slot.IsValid() {
			return fmt.Errorf("%q is no slot of the state directory", slot)
		}
		if step.Subject() == "." {
			return errors.New("the root cannot be moved")
		}
	}
	return nil
}

// Paths implements Namer.
func (w *Write) Paths() []string {
	if w.In == nil {
		return nil
	}
	return []string{w.In.Path}
}

// Paths implements Namer.
func (i *Inventory) Paths() []string {
	return slices.AppendSeq(slices.Collect(maps.Keys(i.Old)), maps.Keys(i.New))
}

// Paths implements Namer.
func (m *Move) Paths() []string {
	paths := slices.Collect(maps.Keys(m.Move.Inner))
	if m.Move.Saved != nil {
		for _, saved := range m.Move.Saved.Paths {
			paths = append(paths, strings.TrimSuffix(saved, "/"))
		}
	}
	return paths
}
