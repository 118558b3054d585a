package stash

import (
	"path"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/stashes"
)

// An Entry is a stash as the user sees it.
type Entry struct {
	// Name is stash@{N}, where the newest has 0.
	Name         string    `json:"name"`
	Message      string    `json:"message"`
	Time         time.Time `json:"time"`
	Repositories []Share   `json:"repositories"`
}

// A Share is one repository's files in a stash.
type Share struct {
	Path  string   `json:"path"`
	Files []string `json:"files"`
}

// A Report says what a command did with a stash. Stash is nil if there was nothing to set aside.
type Report struct {
	*engine.Result
	Stash *Entry `json:"stash"`
	// Conflicts are the files that a pop has left with markers, by their paths from the root.
	Conflicts []string `json:"conflicts,omitempty"`
}

func newReport(dryRun bool) *Report {
	return &Report{Result: engine.NewResult(dryRun)}
}

// List returns the workspace's stashes, the newest first.
func List(w *workspace.Workspace) ([]*Entry, error) {
	all, err := stashes.Read(w.State)
	entries := make([]*Entry, len(all))
	for i, stash := range all {
		entries[i] = entryOf(w, i, stash)
	}
	return entries, err
}

func entryOf(w *workspace.Workspace, number int, stash stashes.Stash) *Entry {
	entry := &Entry{Name: "stash@{" + strconv.Itoa(number) + "}", Message: stash.Message, Time: stash.Time}
	for _, part := range stash.Parts {
		entry.Repositories = append(entry.Repositories, Share{Path: w.PathOf(part.Place), Files: filesOf(part)})
	}
	return entry
}

// filesOf counts a directory of a Bazaar tree only if nothing in it is stashed, as status does.
func filesOf(part stashes.Part) []string {
	if part.Git != nil {
		return part.Paths()
	}
	isParent := map[string]bool{}
	for _, file := range part.Paths() {
		for dir := path.Dir(file); !isParent[dir]; dir = path.Dir(dir) {
			isParent[dir] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(part.Paths()), func(file string) bool { return isParent[file] })
}

// readRequiring returns all stashes, and refuses if none has that number.
func readRequiring(w *workspace.Workspace, number int) ([]stashes.Stash, error) {
	all, err := stashes.Read(w.State)
	switch {
	case err != nil || number < len(all):
		return all, err
	case len(all) == 0:
		return nil, refusal.New("there is no stash", "those that plain git made are listed by: git scmproj run --root git stash list")
	}
	return nil, refusal.New("there is no stash@{"+strconv.Itoa(number)+"}", "list them: git scmproj stash list")
}

// Watch returns the check that a number has not come to mean another stash, as when an interrupted command is rolled back.
func Watch(w *workspace.Workspace, number int) (check func() error) {
	was, _ := stashes.Read(w.State)
	return func() error {
		now, _ := stashes.Read(w.State)
		if number < 0 || number >= min(len(was), len(now)) || reflect.DeepEqual(was[number], now[number]) {
			return nil
		}
		return refusal.New("the list has just changed, and "+strconv.Itoa(number)+" is now another stash", "see which you mean: git scmproj stash list")
	}
}
