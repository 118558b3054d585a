package integrate

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// A Joiner merges and rebases so that no commit and no pin is lost. Where both sides moved a pin, the
// merge driver would keep one; a Joiner joins the two in the component, and pins the result. It serves
// one command, and may be called in parallel for different trees.
type Joiner struct {
	projects Projects
	policy   PinPolicy
	isTrial  bool
	// isReplaying is set by Replaying, and settled by Halting.
	isReplaying bool
	settled     Resolutions
	// keepOnePin is the advice for two pins that cannot be joined.
	keepOnePin string

	mu      sync.Mutex
	joins   map[state.ID]*JoinedPin
	drops   map[state.ID]*droppedPins
	carried map[state.ID]CarriedPin
	// halts is nil unless the Joiner is Halting.
	halts       map[state.ID]*vcs.Halt
	metConflict bool
}

// A PinPolicy says what becomes of a pin that both sides moved, when neither holds the other's work.
type PinPolicy uint8

// The policies.
const (
	// JoinPins merges or rebases in the component.
	JoinPins PinPolicy = iota
	// KeepMyPins keeps the user's pin, and notes the other as dropped.
	KeepMyPins
	// NoNewPins reports a conflict in the snapshot. It is for a result that is pushed at once, and so
	// must not pin a commit that was made here.
	NoNewPins
)

// NewJoiner reads nothing yet. With isTrial, no branch will get the commits that it makes.
func NewJoiner(projects Projects, policy PinPolicy, isTrial bool) *Joiner {
	return &Joiner{
		projects: projects, policy: policy, isTrial: isTrial,
		keepOnePin: "keep your pin for now, with a reminder of theirs: git scmproj pull --keep",
		joins:      map[state.ID]*JoinedPin{}, drops: map[state.ID]*droppedPins{}, carried: map[state.ID]CarriedPin{},
	}
}

// A Result is a revision that holds the work of both sides.
type Result struct {
	Revision vcs.Revision
	// Rebased is false for a merge.
	Rebased bool
}

// Join joins two revisions of repo, which is the tree with that id. Advice.Explain words its errors.
func (j *Joiner) Join(ctx context.Context, id state.ID, repo vcs.Repository, r Request) (result Result, err error) {
	if r.Method != Merge && len(r.Only) == 0 {
		if isDone, err := needsNoReplay(ctx, repo, r); isDone || err != nil {
			return Result{Revision: r.Tip, Rebased: true}, err
		}
	}
	if r.Method == Replay {
		if err := j.checkMerges(ctx, id, repo, r); err != nil {
			return result, err
		}
	}
	join := vcs.Join{
		Tip: r.Tip, Base: r.Base, Other: r.Other, Only: r.Only, NoFastForward: r.NoFastForward, Unsigned: j.isTrial || r.IsTrial,
		Message: cmp.Or(r.Message, "Merge the pinned revision "+r.Other.Short()), Anonymous: r.IsTrial,
	}
	if join.Rebase, err = WouldRebase(ctx, repo, r); err != nil {
		return result, err
	}
	if join.Gitlinks = j.joinsGitlinks(ctx, id, repo, r.Tip, r.Other, r.Base); join.Gitlinks {
		join.CarrySubmodules = j.projects(ctx, id).CarrySubmodules
	}
	switch _, err := repo.ReadFile(ctx, r.Tip, meta.SnapshotPath); {
	case err == nil || join.Gitlinks:
		join.File, join.Reword = meta.SnapshotPath, pinlist.Rewrite
		join.MergeFile = func(sides vcs.Sides, rebasing bool) ([]byte, error) {
			// If they do not parse, the rebase says so when it gets there.
			last, _ := workspace.PinsAt(ctx, repo, r.Tip)
			return j.mergeSnapshots(ctx, j.projects(ctx, id), sides, last, rebasing)
		}
	case !errors.Is(err, fs.ErrNotExist):
		return result, err
	}
	return j.join(ctx, id, repo, join)
}

// A JoinedPin is one that both sides moved, and the revision that holds the work of both.
type JoinedPin struct {
	Path   string       `json:"path"`
	Mine   vcs.Revision `json:"mine"`
	Theirs vcs.Revision `json:"theirs"`
	Pin    vcs.Revision `json:"pin"`

	// made is the newest commit that was made in the component for the purpose, if any.
	made Result
	// steps holds what replaces each of the user's pins, in the order that a rebase meets them. The first is
	// for the pin that both sides started from, which theirs replaces.
	steps []pinStep
	// leftOut is the newest withdrawn commit that Mine has and Pin lacks, and notes tell the user of all such.
	leftOut vcs.Revision
	notes   []string
}

type pinStep struct{ was, became vcs.Revision }

// Joined lists, in path order, the pins that both sides moved.
func (j *Joiner) Joined() []JoinedPin {
	j.mu.Lock()
	defer j.mu.Unlock()
	joins := make([]JoinedPin, 0, len(j.joins))
	for _, join := range j.joins {
		joins = append(joins, *join)
	}
	slices.SortFunc(joins, func(a, b JoinedPin) int { return strings.Compare(a.Path, b.Path) })
	return joins
}

// A MadePin is a pin that a Joiner made by a merge or rebase in the component.
type MadePin struct {
	// Replaces is the user's own pin, and Theirs the one that came in.
	Replaces, Theirs vcs.Revision
	Rebased          bool
	// LeftOut is the newest commit of Replaces that Theirs withdrew, if the pin lacks it.
	LeftOut vcs.Revision
}

// Made reports whether the Joiner made pin for the component with that id.
func (j *Joiner) Made(id state.ID, pin vcs.Revision) (MadePin, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	join := j.joins[id]
	if join == nil || join.made.Revision == "" || join.Pin != pin {
		return MadePin{}, false
	}
	return MadePin{Replaces: join.Mine, Theirs: join.Theirs, Rebased: join.made.Rebased, LeftOut: join.leftOut}, true
}

// NotesOn returns what the user should know about withdrawn commits, if the Joiner chose pin for that component.
func (j *Joiner) NotesOn(id state.ID, pin vcs.Revision) []string {
	j.mu.Lock()
	defer j.mu.Unlock()
	if join := j.joins[id]; join != nil && join.Pin == pin {
		return join.notes
	}
	return nil
}

// note keeps the record of a component's pin, or with nil forgets it.
func (j *Joiner) note(id state.ID, join *JoinedPin) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.joins[id] = join
	if join == nil {
		delete(j.joins, id)
	}
}

// OrPlainly names the command of plain git that does the same with the merge driver, for a command that has no --keep.
func (j *Joiner) OrPlainly(command string) {
	j.keepOnePin = "keep one pin for now, with a reminder of the other: " + command
}
