package lostpins

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// FileName is that of the record, in the control directory of the project's repository.
const FileName = "scmproj-dropped.json"

var recordFile = notefile.File[record]{
	Name: FileName, Format: 1, Mode: 0o666, Durable: true,
	IfDamaged: "delete it: it only lists the pins that merges dropped",
}

// A Pin is one that a merge gave up.
type Pin struct {
	Component string `json:"component"`
	// Kept is empty when the merge deleted the component.
	Kept    vcs.Revision `json:"kept,omitempty"`
	Dropped vcs.Revision `json:"dropped"`
	// URL and Path are those that a deleted component had in project.cfg, if they are known.
	URL  string `json:"url,omitempty"`
	Path string `json:"path,omitempty"`
}

// An entry also says where the project stood when the pin was dropped.
type entry struct {
	Pin
	At vcs.Position `json:"at"`
	// ByMerge is set for `git merge`, which unlike a stash pop moves HEAD unless it is aborted.
	ByMerge bool `json:"byMerge,omitempty"`
	// Reflog is set for a cherry-pick or a revert, to the length that HEAD's reflog had.
	Reflog int `json:"reflog,omitempty"`
}

type record struct {
	Entries []entry `json:"pins"`
}

// Record adds pins to the record of the project's repository, which stands at the given position.
func Record(project vcs.Repository, at vcs.Position, byMerge bool, pins []Pin) error {
	return add(project, entry{At: at, ByMerge: byMerge}, pins)
}

// RecordPicked is Record for a cherry-pick or a revert.
func RecordPicked(ctx context.Context, project vcs.Repository, at vcs.Position, pins []Pin) error {
	return add(project, entry{At: at, Reflog: len(headUpdates(ctx, project))}, pins)
}

func add(project vcs.Repository, occasion entry, pins []Pin) error {
	entries, err := read(project)
	if err != nil {
		return err
	}
	return write(project, withPins(entries, occasion, pins))
}

// withPins adds an entry for each pin, in place of any that it has.
func withPins(entries []entry, occasion entry, pins []Pin) []entry {
	fresh := make(map[Pin]bool, len(pins))
	for _, pin := range pins {
		fresh[Pin{Component: pin.Component, Dropped: pin.Dropped}] = true
	}
	entries = slices.DeleteFunc(entries, func(e entry) bool { return fresh[Pin{Component: e.Component, Dropped: e.Dropped}] })
	for _, pin := range pins {
		occasion.Pin = pin
		entries = append(entries, occasion)
	}
	return entries
}

// Dismiss forgets what was dropped of the named components, and returns it.
func Dismiss(project vcs.Repository, components ...string) ([]Pin, error) {
	entries, err := read(project)
	var dismissed []Pin
	entries = slices.DeleteFunc(entries, func(e entry) bool {
		named := slices.Contains(components, e.Component)
		if named {
			dismissed = append(dismissed, e.Pin)
		}
		return named
	})
	if len(dismissed) == 0 {
		return nil, err
	}
	return dismissed, write(project, entries)
}

func read(project vcs.Repository) ([]entry, error) {
	if project == nil {
		return nil, nil
	}
	stored, err := recordFile.Read(project.ControlDir())
	return stored.Entries, err
}

func write(project vcs.Repository, entries []entry) error {
	if len(entries) == 0 {
		return recordFile.Remove(project.ControlDir())
	}
	return recordFile.Write(project.ControlDir(), record{entries})
}
