package engine

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// maxPlans is how often a command plans before it leaves the next try to the user.
const maxPlans = 3

// premises are the files that a command plans from, by place, as they were before it read them. What
// a step changes is checked by that step.
type premises struct {
	mu    sync.Mutex
	files map[string]fs.FileInfo
	// plansLeft counts the times that the command may yet start over.
	plansLeft int
	// areOutdated is set once a change was refused because the user had been quicker.
	areOutdated bool
}

// RelyOn makes the next change depend on these files, by path from the root, staying as they are now.
// Call it before reading them. The meta files need no call. A request's own Files need one only if
// the command downloads between reading them and Run.
func (w *Writer) RelyOn(paths ...string) {
	for _, file := range paths {
		w.relyOnPlace(w.Place(file))
	}
}

func (w *Writer) relyOnProject(place string) {
	for _, file := range []string{meta.ConfigPath, meta.OldConfigPath, meta.SnapshotPath, meta.LocalPath, workspace.SubmodulesFile} {
		w.relyOnPlace(path.Join(place, file))
	}
}

func (w *Writer) relyOnPlace(place string) {
	w.premises.mu.Lock()
	defer w.premises.mu.Unlock()
	if _, isKnown := w.premises.files[place]; !isKnown && w.premises.files != nil {
		w.premises.files[place], _ = os.Stat(relpath.OnDisk(w.Top, place))
	}
}

// renewPremises starts from the root's meta files as they are now.
func (w *Writer) renewPremises() {
	w.premises.files = map[string]fs.FileInfo{}
	w.relyOnProject(w.RootPlace)
}

// checkPremises fails for each file that has been written, made or deleted since.
func (w *Writer) checkPremises() error {
	var failed journal.StageError
	for _, place := range slices.Sorted(maps.Keys(w.premises.files)) {
		if now, _ := os.Stat(relpath.OnDisk(w.Top, place)); !files.IsUntouched(w.premises.files[place], now) {
			failed = append(failed, journal.StepError{Step: &journal.Write{Path: place}, Err: vcs.Outdated("it was changed")})
		}
	}
	if len(failed) > 0 {
		return failed
	}
	return nil
}

// planUntilCurrent runs do, and again if it changed nothing because its plan was outdated. The
// downloads are here by then, so the next plan is applied at once.
func (w *Writer) planUntilCurrent(plans int, do func() error) error {
	defer func() { w.premises.files = nil }()
	for {
		plans--
		w.premises.plansLeft, w.premises.areOutdated = plans, false
		w.renewPremises()
		if err := do(); err == nil || !w.willPlanAgain() {
			return err
		}
	}
}

func (w *Writer) willPlanAgain() bool {
	return w.premises.areOutdated && w.premises.plansLeft > 0 && w.operation.IsEmpty()
}

// noteOutdated hears of each failure of a plan or a step.
func (w *Writer) noteOutdated(err error) {
	if vcs.IsOutdated(err) {
		w.premises.areOutdated = true
	}
}

// A Basis is what a command saw of a tree when it chose a revision and a branch for it. Without one a
// branch is only ever fast-forwarded.
type Basis struct {
	At vcs.Position
	// Tip is where the branch to end on was, if that is not the one checked out.
	Tip vcs.Revision
}

var errMovedMeanwhile = vcs.Outdated("it was moved to another commit or branch")

func (b Basis) checkPosition(at vcs.Position) error {
	if b.At != (vcs.Position{}) && b.At != at {
		return errMovedMeanwhile
	}
	return nil
}

// checkBranch refuses a move that would take commits off its branch which the command has not seen.
func (b Basis) checkBranch(ctx context.Context, repo vcs.Repository, move vcs.Move) error {
	seen := b.Tip
	if b.At.Branch == move.To.Branch {
		seen = b.At.Revision
	}
	if move.To.Branch == "" || move.BranchWas == "" || move.BranchWas == seen {
		return nil
	}
	if isForward, err := repo.Contains(ctx, move.To.Revision, move.BranchWas); isForward || err != nil {
		return err
	}
	return vcs.Outdated("its branch " + move.To.Branch + " was moved")
}
