package doctor

import (
	"maps"
	"os"
	"runtime"
	"slices"
	"time"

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
		byHand := "once no program is at work there, delete it: rm -r " + e.Workspace.PathWord(e.fromRoot(l.name))
		if l.stale {
			findings = append(findings, mendable(Locks, e.fromRoot(l.name), "a process that has ended left this lock", byHand))
		} else {
			findings = append(findings, Finding{Check: Locks, Verdict: Problem, Subject: e.fromRoot(l.name), Text: "a running process may hold this lock", Next: byHand})
		}
	}
	return orOK(findings, Locks, "no repository is locked")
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
