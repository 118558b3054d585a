package doctor

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// abandonedAfter is the age of a stale lock, on a system that does not show where processes work.
const abandonedAfter = 10 * time.Minute

// A lock is a file or directory with which git or Breezy claims a repository.
type lock struct {
	name  string
	stale bool
}

func (e *examination) locks() []Finding {
	if e.Workspace.State.Busy() {
		return []Finding{{Check: Locks, Verdict: Skipped, Text: "another git scmproj command is at work"}}
	}
	var findings []Finding
	for _, l := range e.findLocks() {
		byHand := "once no program is at work there, delete it: rm -r " + e.shellPath(e.fromRoot(l.name))
		if l.stale {
			findings = append(findings, mendable(Locks, e.fromRoot(l.name), "a process that has ended left this lock", byHand))
		} else {
			findings = append(findings, Finding{Check: Locks, Verdict: Problem, Subject: e.fromRoot(l.name), Text: "a running process may hold this lock", Next: byHand})
		}
	}
	return orWell(findings, Locks, "no repository is locked")
}

func (e *examination) findLocks() []lock {
	var locks []lock
	for _, repo := range e.repositories() {
		names := repo.Locks()
		if len(names) == 0 {
			continue
		}
		isIdle := proc.NoneWorkIn(repo.Dir())
		for _, name := range names {
			info, err := os.Lstat(name)
			if err == nil {
				locks = append(locks, lock{name, isIdle || runtime.GOOS != "linux" && time.Since(info.ModTime()) > abandonedAfter})
			}
		}
	}
	return lookup.Distinct(locks, func(l lock) string { return l.name })
}

func (e *examination) removeStaleLocks() error {
	for _, l := range e.findLocks() {
		if !l.stale {
			continue
		}
		if err := vcs.BreakLock(l.name); err != nil {
			return err
		}
	}
	return nil
}

// repositories finds every tree that a command may touch. After a crash the inventory, the meta
// files and the journal may each know of one that the others do not.
func (e *examination) repositories() []vcs.Repository {
	w, site := e.Workspace, e.Workspace.Site()
	dirs := map[string]bool{w.Top: true, w.Dir: true}
	inventory, _ := w.State.Inventory()
	for place, item := range inventory {
		if item.IsTree() {
			dirs[site.Path(place)] = true
		}
	}
	if e.survey != nil {
		for _, c := range e.survey.Components {
			if c.Repo != nil {
				dirs[c.Dir] = true
			}
		}
	}
	if pending, _ := site.Pending(); pending != nil {
		for _, step := range pending.Steps() {
			dirs[site.Path(step.Subject())] = true
		}
	}
	for _, dir := range slices.Concat(e.heldIn(state.Parked), e.heldIn(state.Transit)) {
		dirs[dir] = true
	}
	var repositories []vcs.Repository
	for _, dir := range slices.Sorted(maps.Keys(dirs)) {
		if repo, err := e.Systems.Open(dir); err == nil {
			repositories = append(repositories, repo)
		}
	}
	return repositories
}

// heldIn returns the absolute paths of what lies in an area of the state directory.
func (e *examination) heldIn(area state.Area) []string {
	slots, _ := e.Workspace.State.Slots(area)
	var dirs []string
	for _, slot := range slots.All() {
		dirs = append(dirs, e.Workspace.State.SlotPath(slot))
	}
	return dirs
}

func (e *examination) journal() []Finding {
	interrupted, err := e.Workspace.Interrupted()
	if err != nil {
		return []Finding{failed(Journal, "", err)}
	}
	if interrupted != nil {
		mended := "rolled back"
		if interrupted.IsUndo() {
			mended = "finished"
		}
		return []Finding{mendable(Journal, "", "the "+interrupted.Name()+" was interrupted, and has to be "+mended, "git scmproj undo")}
	}
	if _, err := e.Workspace.Site().History(); err != nil {
		return []Finding{failed(Journal, "", err)}
	}
	return orWell(nil, Journal, "no command was interrupted")
}

// parked shows the work that is out of sight in the state directory.
func (e *examination) parked(ctx context.Context) []Finding {
	var findings []Finding
	warn := func(dir, text, next string) {
		findings = append(findings, Finding{Check: Parked, Verdict: Warning, Subject: e.fromRoot(dir), Text: text, Next: next})
	}
	parked := e.heldIn(state.Parked)
	for _, dir := range parked {
		repo, err := e.Systems.Open(dir)
		if err != nil {
			warn(dir, "this parked tree cannot be opened: "+err.Error(), "take from it what you need, and delete it")
		} else if work := vcs.WorkIn(ctx, repo); !work.IsNone() {
			warn(dir, "this parked tree holds "+work.String(), "it is an ordinary repository: take from it what you need")
		}
	}
	if pending, err := e.Workspace.Site().Pending(); pending == nil && err == nil {
		for _, dir := range e.heldIn(state.Transit) {
			warn(dir, "a command that was rolled back could not put this tree in its place", "move it to where you want it")
		}
	}
	return orWell(findings, Parked, refusal.Count(len(parked), "parked tree")+", none with changes or unpublished commits")
}

func (e *examination) fromRoot(name string) string {
	relative, err := filepath.Rel(e.Workspace.Dir, name)
	if err != nil {
		return name
	}
	return filepath.ToSlash(relative)
}

// shellPath turns a path from the root into one that the user can paste where they are.
func (e *examination) shellPath(path string) string { return e.Workspace.PathWord(path) }
