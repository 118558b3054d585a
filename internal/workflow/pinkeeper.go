package workflow

import (
	"context"
	"errors"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/dropped"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/merge"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A JoinedPin is one that both sides moved, and the revision that holds the work of both.
type JoinedPin struct {
	Path   string       `json:"path"`
	Mine   vcs.Revision `json:"mine"`
	Theirs vcs.Revision `json:"theirs"`
	Pin    vcs.Revision `json:"pin"`

	// how is engine.Rebased or engine.Merged when Pin is a commit that was made for the purpose.
	how engine.ActionKind
	// became maps each of the user's pins to its heir, as a rebase meets them one after another.
	became map[vcs.Revision]vcs.Revision
}

// A pinKeeper merges and rebases projects so that no pin is lost. The merge driver would keep one
// side's; this joins the two in the component, and pins the result.
type pinKeeper struct {
	w     *engine.Workspace
	root  *engine.Project
	today map[engine.ID]*engine.Component
	// keepMine joins nothing: it keeps the user's pin, and records the other as dropped.
	keepMine bool

	noting sync.Mutex
	joins  map[engine.ID]*JoinedPin
	drops  map[*engine.Project][]dropped.Pin
}

// newPinKeeper takes a nil survey for a workspace whose files cannot be read.
func newPinKeeper(w *engine.Workspace, survey *engine.Survey, keepMine bool) *pinKeeper {
	k := &pinKeeper{
		w: w, keepMine: keepMine,
		joins: map[engine.ID]*JoinedPin{}, drops: map[*engine.Project][]dropped.Pin{},
	}
	if survey != nil {
		k.root, k.today = survey.Root, componentsByID(survey)
	}
	return k
}

func componentsByID(survey *engine.Survey) map[engine.ID]*engine.Component {
	byID := make(map[engine.ID]*engine.Component, len(survey.Components))
	for _, c := range survey.Components {
		byID[c.ID] = c
	}
	return byID
}

// RunKeepingPins is w.Run for a request that may rebase or merge the user's commits in a subproject.
func RunKeepingPins(ctx context.Context, w *engine.Workspace, survey *engine.Survey, request engine.Request) (*engine.Result, error) {
	return newPinKeeper(w, survey, false).run(ctx, request)
}

func (k *pinKeeper) run(ctx context.Context, request engine.Request) (*engine.Result, error) {
	target := request.Target
	request.Target = func(c *engine.Component) (result engine.Target) {
		if target != nil {
			result = target(c)
		}
		if result == (engine.Target{}) {
			result.Branch = k.branchToCarry(ctx, c)
		}
		return result
	}
	request.Replay = func(ctx context.Context, c *engine.Component, repo vcs.Repository, join vcs.Reconciliation) (vcs.Revision, bool, error) {
		var project *engine.Project
		if today := k.today[c.ID]; today != nil {
			project = today.Sub
		}
		return k.reconcile(ctx, project, repo, join)
	}
	was := k.positions(ctx)
	result, err := k.w.Run(ctx, request)
	if result == nil {
		return nil, err
	}
	for i := range result.Actions {
		if action, join := &result.Actions[i], k.joins[result.Actions[i].ID]; join != nil && join.how != "" {
			if action.Kind == engine.Moved {
				action.Kind = join.how
			}
			action.Notes = append(action.Notes, "both sides moved its pin; "+join.Pin.Short()+" holds the work of both, and is pinned")
		}
	}
	if !request.DryRun {
		for project, pins := range k.drops {
			// From where the project was, so that an undo also takes back the record.
			err = errors.Join(err, dropped.Record(project.Repo, was[project], true, pins))
		}
	}
	return result, err
}

func (k *pinKeeper) positions(ctx context.Context) map[*engine.Project]vcs.Position {
	positions := map[*engine.Project]vcs.Position{}
	note := func(project *engine.Project) {
		if project != nil && project.Repo != nil {
			positions[project], _ = project.Repo.Position(ctx)
		}
	}
	note(k.root)
	for _, c := range k.today {
		note(c.Sub)
	}
	return positions
}

// branchToCarry returns the branch of a tree that is at the user's pin, if that now has an heir.
func (k *pinKeeper) branchToCarry(ctx context.Context, c *engine.Component) string {
	k.noting.Lock()
	join := k.joins[c.ID]
	k.noting.Unlock()
	if join == nil || join.how == "" || c.Wanted != string(join.Pin) {
		return ""
	}
	if at, err := k.today[c.ID].Repo.Position(ctx); err == nil && at.Revision == join.Mine {
		return at.Branch
	}
	return ""
}

func (k *pinKeeper) joined() []JoinedPin {
	var joins []JoinedPin
	for join := range maps.Values(k.joins) {
		joins = append(joins, *join)
	}
	slices.SortFunc(joins, func(a, b JoinedPin) int { return strings.Compare(a.Path, b.Path) })
	return joins
}

// reconcile joins two revisions of a repository. project is what its tree holds today, or nil.
func (k *pinKeeper) reconcile(ctx context.Context, project *engine.Project, repo vcs.Repository, join vcs.Reconciliation) (revision vcs.Revision, rebased bool, err error) {
	switch _, noSnapshot := repo.ReadFile(ctx, join.Tip, meta.SnapshotPath); {
	case noSnapshot == nil, join.NoFastForward:
		join.File, join.Reword = meta.SnapshotPath, relistPins
		join.Settle = func(sides vcs.Sides, rebasing bool) ([]byte, error) { return k.settle(ctx, project, sides, rebasing) }
		return repo.Reconcile(ctx, join)
	case join.Rebase:
		revision, err = repo.Rebase(ctx, join.Tip, join.Base, join.Other)
	default:
		revision, err = repo.Merge(ctx, join.Tip, join.Other, join.Message)
	}
	return revision, join.Rebase, err
}

// settle merges a project's snapshots by the table, except for the rows that would drop a pin.
func (k *pinKeeper) settle(ctx context.Context, project *engine.Project, sides vcs.Sides, rebasing bool) ([]byte, error) {
	if project == nil {
		return nil, refusal.New("both sides changed its snapshot, and the project that is checked out there cannot be read",
			"see what is wrong: git scmproj status")
	}
	var parsed [3]snapshot.Pins
	for i, data := range [][]byte{sides.Base, sides.This, sides.Other} {
		var err error
		if parsed[i], err = snapshot.Parse(k.w.FromCwd(path.Join(project.Path, meta.SnapshotPath)), data); err != nil {
			return nil, err
		}
	}
	pins, conflicts := merge.Pins(parsed[0], parsed[1], parsed[2])
	var reasons []refusal.Reason
	for _, conflict := range conflicts {
		if conflict.This == "" || conflict.Other == "" {
			k.drop(project, conflict)
			continue
		}
		pin, err := k.joinPin(ctx, project, conflict, rebasing)
		if listing, ok := errors.AsType[*refusal.Error](err); ok && len(listing.Reasons) > 0 {
			reasons = append(reasons, listing.Reasons...)
		} else if c := k.today[project.ID.Child(conflict.Name)]; err != nil && c != nil {
			reasons = append(reasons, refusal.Because(c.Path, err))
		} else if err != nil {
			reasons = append(reasons, refusal.Because(conflict.Name, err))
		}
		pins[conflict.Name] = pin
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: "both sides moved the pin of " + refusal.Count(len(reasons), "component"), Reasons: reasons}
	}
	return snapshot.Format(pins, project.Config.SnapshotStyle), nil
}

func (k *pinKeeper) drop(project *engine.Project, conflict merge.Conflict) {
	k.noting.Lock()
	defer k.noting.Unlock()
	pin := dropped.Pin{Component: conflict.Name, Kept: conflict.Kept(), Dropped: conflict.Dropped()}
	if c := k.today[project.ID.Child(conflict.Name)]; c != nil && pin.Kept == "" {
		pin.URL, pin.Path = c.Config.URL, c.Config.Path
	}
	k.drops[project] = append(k.drops[project], pin)
}
