package sequence

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
)

// An exit takes one tree out of a stop.
type exit struct {
	stop.Tree
	path string
	repo *git.Repository
	// back is the way to where the tree was, and cleaned the paths that are first made as HEAD has them.
	back    vcs.Goal
	cleaned []string
	// isFolded is set if the user's commits on top of the stop live on in the resolution.
	isFolded bool
	// settlesProject is set if the resolution has the user's version of a project's config.
	settlesProject bool
}

// leave puts the trees back where the command found them. With goesOn it first notes the resolutions, and else it ends the command.
func (r *run) leave(ctx context.Context, goesOn bool) (*engine.Result, error) {
	result := engine.NewResult(r.request.DryRun)
	var exits []*exit
	var reasons []refusal.Reason
	for _, tree := range r.note.Trees {
		x, err := r.planExit(ctx, tree, goesOn)
		if err != nil {
			reasons = append(reasons, refusal.Because(r.w.PathOf(tree.Place), err))
		} else if x != nil {
			exits = append(exits, x)
		}
	}
	if len(reasons) == 0 && goesOn {
		reasons = r.checkSettledProjects(ctx, exits)
	}
	if len(reasons) > 0 && goesOn {
		return nil, &refusal.Error{Summary: refusal.NothingChanged + "the " + string(r.note.Command) + " cannot continue yet", Reasons: reasons, Next: "Then " + r.note.Command.WaysOut()}
	} else if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: refusal.NothingChanged + "the " + string(r.note.Command) + " cannot be given up yet", Reasons: reasons}
	}
	if goesOn && len(r.note.Trees) == 0 {
		return result, nil
	}
	if goesOn {
		r.warnOfStagedElsewhere(ctx, exits)
	}
	next := r.note
	if r.note.Trees = nil; !goesOn {
		next = nil
	}
	written, err := journal.NewStateNote(r.w.State, stop.File, next)
	if err != nil {
		return nil, err
	}
	return result, r.w.Atomically(ctx, func() error { return r.takeExits(ctx, exits, written, result) })
}

func (r *run) planExit(ctx context.Context, tree stop.Tree, goesOn bool) (x *exit, err error) {
	x = &exit{Tree: tree, path: r.w.PathOf(tree.Place)}
	if x.repo, err = r.open(tree); x.repo == nil {
		return nil, err
	}
	if err := r.w.CheckAtRest(ctx, x.repo); err != nil {
		return nil, err
	}
	x.back = vcs.Goal{Revision: tree.Was.Revision, Branch: tree.Was.Branch, Detach: true, Source: vcs.Source{Submodules: tree.Submodules}}
	if tip, _ := x.repo.OwnBranch(ctx, tree.Was.Branch); tip != "" {
		x.back.Revision = tip
	}
	changes, err := x.repo.Changes(ctx)
	if err == nil && tree.Halt != nil {
		x.cleaned, err = x.repo.PathsOf(ctx, tree.Halt)
	}
	if err != nil {
		return nil, err
	}
	if goesOn && tree.Halt != nil {
		if err := r.noteResolution(ctx, x, changes); err != nil {
			return nil, err
		}
	}
	return x, r.clearTheWay(ctx, x, goesOn)
}

// clearTheWay deals with the user's other changes that the way back would overwrite. Only an abort discards them.
func (r *run) clearTheWay(ctx context.Context, x *exit, goesOn bool) error {
	_, impact, err := x.repo.Prepare(ctx, x.back)
	if len(impact.InSubmodules) > 0 {
		return impact.InSubmodules.Refusal(r.w.FromCwd(x.path))
	}
	others := slices.DeleteFunc(impact.Overwritten, func(file string) bool { return slices.Contains(x.cleaned, file) })
	switch {
	case err != nil || len(others) == 0:
		return err
	case slices.ContainsFunc(others, func(file string) bool { return strings.HasSuffix(file, "/") }):
		return refusal.New("a repository is in the way, among "+refusal.List(others), "move it away")
	case goesOn && x.Halt != nil:
		return r.refuseUnstaged(x, others)
	case goesOn:
		return refusal.New("your changes to "+refusal.List(others)+" would be overwritten, and it has no commit here to take them",
			"stash them until the end: "+vcs.At(r.w.FromCwd(x.path), "git stash --include-untracked"))
	}
	x.cleaned = append(x.cleaned, others...)
	return nil
}

func (r *run) refuseUnstaged(x *exit, files []string) error {
	return refusal.New("your changes to "+refusal.List(files)+" are not staged", "to have them in the commit: git scmproj stage "+strings.Join(r.pathWords(x.path, files), " "))
}

// pathWords returns files of the tree at dir as the user types them.
func (r *run) pathWords(dir string, files []string) (words []string) {
	for _, file := range files {
		words = append(words, refusal.Word(advice.NoOption(r.w.FromCwd(path.Join(dir, file)))))
	}
	return words
}

func (r *run) takeExits(ctx context.Context, exits []*exit, note journal.Step, result *engine.Result) error {
	var cleaning, moves, rescues journal.Stage
	for _, x := range exits {
		if len(x.cleaned) > 0 && !r.request.DryRun {
			edits, err := x.repo.PlanCleaning(ctx, x.cleaned)
			if err != nil {
				return err
			}
			cleaning = append(cleaning, &gitstep.Edit{Path: x.Place, Edits: edits})
		}
	}
	if err := r.w.Change(ctx, journal.Stage{note}, cleaning); err != nil {
		return err
	}
	for _, x := range exits {
		move, _, err := x.repo.Prepare(ctx, x.back)
		if err != nil {
			return err
		}
		action := engine.Action{
			ID: x.ID, Name: x.ID.Name(), Path: x.path, Kind: engine.Moved,
			From: move.From.Revision, To: move.To.Revision, OldBranch: move.From.Branch, Branch: move.To.Branch,
		}
		if move.From.Revision == x.At || x.isFolded {
			move.Rescue, move.Joined = "", true
		} else if move.Rescue != "" {
			r.w.Warn(x.path + ": the commits that you made meanwhile go on the branch " + move.Rescue)
		}
		r.w.TellInnerRescues(x.path, move)
		result.Actions, moves = append(result.Actions, action), append(moves, &journal.Move{Path: x.Place, Move: move})
		if tip, _ := x.repo.OwnBranch(ctx, x.Rescue); x.Rescue != "" && tip == move.To.Revision {
			rescues = append(rescues, &gitstep.Ref{Path: x.Place, Edit: git.BranchEdit(x.Rescue, tip, "")})
		}
	}
	return r.w.Change(ctx, moves, rescues)
}
