package sequence

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
)

// A Report says what a command did, or where it stopped.
type Report struct {
	*engine.Result
	Command stop.Command `json:"command"`
	// Name is what it brings in, as the user knows that.
	Name    string        `json:"name"`
	Stopped *stop.Summary `json:"stopped,omitempty"`
	// ReplacesPushed is set if a rebase has rewritten commits that a remote has.
	ReplacesPushed bool `json:"replacesPushed,omitempty"`
	// DroppedPins are those of components that one side moved and the other deleted.
	DroppedPins []workspace.DroppedPin `json:"droppedPins,omitempty"`
}

// A run is one try at taking a command to its end.
type run struct {
	w       *engine.Writer
	request engine.Request
	note    *stop.Note
	joiner  *integrate.Joiner
	// isResumed is set if the note is stored.
	isResumed bool
}

// Start begins a command. request gives the selection and the flags. At a stop there is both a report and a refusal.
func Start(ctx context.Context, w *engine.Writer, options Options, request engine.Request) (*Report, error) {
	intent, err := readIntent(ctx, w.Workspace, options, request)
	if err != nil {
		return nil, err
	}
	return begin(ctx, w, intent, request)
}

func begin(ctx context.Context, w *engine.Writer, intent stop.Intent, request engine.Request) (*Report, error) {
	after, err := w.Site().Newest()
	if err != nil {
		return nil, err
	}
	return (&run{w: w, request: request, note: &stop.Note{Intent: intent, After: after}}).attempt(ctx)
}

// Continue takes what the user has staged as the resolution, and goes on.
func Continue(ctx context.Context, w *engine.Writer, note *stop.Note, request engine.Request) (*Report, error) {
	r := &run{w: w, request: request, note: note, isResumed: true}
	if _, err := r.leave(ctx, true); err != nil {
		return nil, err
	}
	if request.DryRun {
		result := engine.NewResult(true)
		result.Untold = []string{"The conflicts are resolved. A dry run cannot tell whether the " + string(note.Command) + " then stops again."}
		return r.report(result), nil
	}
	report, err := r.attempt(ctx)
	if report == nil && err != nil {
		refused := refusal.From(err)
		refused.Next = strings.TrimSpace(refused.Next + "\nWhat you have resolved is kept. Once that is fixed, " + note.Command.WaysOut())
		return nil, refused
	}
	return report, err
}

// Abort puts every tree back where the command found it.
func Abort(ctx context.Context, w *engine.Writer, note *stop.Note, request engine.Request) (*Report, error) {
	r := &run{w: w, request: request, note: note}
	result, err := r.leave(ctx, false)
	if err != nil {
		return nil, err
	}
	return r.report(result), nil
}

func (r *run) report(result *engine.Result) *Report {
	return &Report{Result: result, Command: r.note.Command, Name: r.note.Name}
}

func (r *run) attempt(ctx context.Context) (*Report, error) {
	w, note := r.w, r.note
	if at, err := w.Repo.Position(ctx); err != nil || at != note.Head {
		return nil, cmp.Or[error](err, refusal.New("the root is no longer where the "+string(note.Command)+" began, at "+note.Head.Revision.Short(), ""))
	}
	r.joiner = w.NewJoiner(r.request.Selection, integrate.JoinPins).Halting(note.Settled)
	if note.Other != "" {
		r.joiner.OrPlainly(w.GitInRoot(string(note.Command) + " " + note.Other.Short()))
	}
	goal, kind, err := r.rootGoal(ctx)
	if _, isHalt := errors.AsType[*vcs.Halt](err); isHalt {
		return r.enter(ctx, "")
	}
	if err != nil {
		return nil, workspace.RootRefusal(w.Workspace, refusal.NothingChanged+"the "+string(note.Command)+" cannot be made", err)
	}
	result, err := r.finish(ctx, goal)
	if result == nil && r.onlyHalted(ctx, err) {
		return r.enter(ctx, goal.Revision)
	}
	if result == nil {
		return nil, err
	}
	report := r.report(result)
	if i := slices.IndexFunc(result.Actions, func(action engine.Action) bool { return action.Path == w.RepoPath }); i >= 0 {
		result.Actions[i].Kind = kind
	}
	if survey, err := w.Load(ctx, r.request.Selection); err == nil {
		report.DroppedPins, _ = w.DroppedPins(ctx, survey)
		r.warnOfUnreverted(ctx, survey.Root)
	}
	if kind == engine.Rebased {
		report.ReplacesPushed = r.replacesPushed(ctx, goal.Revision)
	}
	return report, err
}

// warnOfUnreverted points out the components that a revert in a manifest has left at their former pins, because
// no remote has those. The next commit would pin them again.
func (r *run) warnOfUnreverted(ctx context.Context, project *workspace.Project) {
	if r.note.Command != stop.Revert || project.Kind != workspace.Manifest {
		return
	}
	former, _ := project.Store.At(ctx, project, r.note.Head.Revision)
	for _, c := range project.Components {
		if c.Repo == nil || former[c.Name] == c.Pin {
			continue
		}
		if at, _ := c.Repo.Position(ctx); at.Revision == former[c.Name] {
			r.w.Warn(c.Path + ": only its pin went back, and it still holds your commits\nto revert them too: " +
				vcs.CommandIn(c.Repo.Kind(), r.w.FromCwd(c.Path), "revert --no-edit "+c.Pin.Short()+"..HEAD") + " && git scmproj commit -m MESSAGE")
		}
	}
}

// rootGoal makes the root's commits, and those that they pin.
func (r *run) rootGoal(ctx context.Context) (goal vcs.Goal, kind engine.ActionKind, err error) {
	w, note := r.w, r.note
	goal = vcs.Goal{Branch: note.Head.Branch, Detach: note.Head.Branch == ""}
	request := integrate.Request{Tip: note.Head.Revision, Base: note.Fork, Other: note.Other, Message: note.Message, NoFastForward: note.NoFastForward}
	switch note.Command {
	case stop.Rebase:
		request.Method, r.joiner = integrate.Replay, r.joiner.Replaying()
	case stop.Merge:
	default:
		picks := make([]integrate.Pick, len(note.Picks))
		for i, pick := range note.Picks {
			picks[i] = integrate.Pick{Commit: pick.Commit, Parent: pick.Parent, Reverts: note.Command == stop.Revert, NotesOrigin: note.NotesOrigin}
		}
		goal.Revision, err = r.joiner.Pick(ctx, w.ID, w.Repo, note.Head.Revision, picks...)
		return goal, engine.Committed, err
	}
	joined, err := r.joiner.Join(ctx, w.ID, w.Repo, request)
	if _, isLossy := errors.AsType[*integrate.LossyRebaseError](err); isLossy {
		err = refusal.New(err.Error(), "merge instead: git scmproj merge "+refusal.Word(note.Name))
	}
	if goal.Revision, kind = joined.Revision, engine.JoinKind(joined.Rebased); joined.Revision == note.Other {
		kind = engine.Moved
	}
	if err != nil {
		return goal, kind, err
	}
	withdrawn, err := integrate.FindWithdrawn(ctx, w.Repo, note.Head.Revision, note.Fork, note.Other)
	if goal.LeftOut = withdrawn.Newest(); len(withdrawn) > 0 {
		w.Warn(withdrawn.SayLeftOut(note.Name))
	}
	return goal, kind, err
}

// finish checks the result out, as an operation that one undo takes back with all its stops.
func (r *run) finish(ctx context.Context, goal vcs.Goal) (*engine.Result, error) {
	w, request := r.w, r.request
	request.Joiner, request.Root, request.RootBasis = r.joiner, &goal, engine.Basis{At: r.note.Head}
	request.Commits, request.FollowTopic, request.TakesWork, request.Also = engine.Integrate, true, r.note.TakesWork, r.note.Also
	if r.note.Command == stop.Rebase {
		request.Commits = engine.Rebase
	}
	if r.isResumed || goal.Revision != r.note.Head.Revision {
		// With the intent first in the journal, --continue can start again after a kill.
		first, err := journal.NewStateNote(w.State, stop.File, r.note)
		if err != nil {
			return nil, err
		}
		last, err := journal.NewStateNote(w.State, stop.File, &stop.Note{IsOver: true})
		if err != nil {
			return nil, err
		}
		if err := w.StartOver(); err != nil {
			return nil, err
		}
		last.Old = first.New
		request.Before, request.After = []journal.Stage{{first}}, []journal.Stage{{last}}
	}
	result, err := w.Run(ctx, request)
	if result == nil || request.DryRun {
		return result, err
	}
	if r.isResumed {
		err = cmp.Or(err, w.Site().AbandonAfter(r.note.After))
	}
	return result, cmp.Or(err, w.StateDoor().Remove(stop.File.Name))
}

// onlyHalted reports whether each component that the engine has refused has a conflict to stop at, as in
// commits that are not pinned yet.
func (r *run) onlyHalted(ctx context.Context, err error) bool {
	refused, isRefusal := errors.AsType[*refusal.Error](err)
	halts := r.joiner.Halts()
	if !isRefusal || len(halts) == 0 {
		return false
	}
	trees, _ := r.w.Trees(ctx)
	return !slices.ContainsFunc(refused.Reasons, func(reason refusal.Reason) bool {
		return !slices.ContainsFunc(trees, func(tree workspace.Tree) bool { return tree.Path == reason.Subject && halts[tree.ID] != nil })
	})
}

func (r *run) replacesPushed(ctx context.Context, result vcs.Revision) bool {
	root, _ := git.From(r.w.Repo)
	pushed, _ := root.NewestPublished(ctx, r.note.Head.Revision)
	return pushed != "" && pushed != r.note.Fork && !vcs.Reaches(ctx, root, result, pushed)
}
