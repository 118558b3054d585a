package worktree

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// Options are the user's choices for Add.
type Options struct {
	// Dir is as the user typed it. Start is a branch or another revision.
	Dir, Start string
	NewBranch  string
	Detach     bool
}

// A Report says which worktree was added or removed.
type Report struct {
	*engine.Result
	Worktree Entry `json:"worktree"`
}

// A Filler runs a request as the first operation of the new workspace at dir.
type Filler func(ctx context.Context, dir string, request engine.Request) (*engine.Result, error)

// Add makes a workspace whose root and git components are linked worktrees of this one's.
func Add(ctx context.Context, w *engine.Writer, options Options, request engine.Request, fill Filler) (*Report, error) {
	root, err := topics.GitRoot(w.Workspace, "worktree")
	if err != nil {
		return nil, err
	}
	if w.RepoPath != "." {
		return nil, refusal.New("worktree needs a root that holds its components, and here they lie beside "+w.ToRepo(),
			"make a second workspace from the cache: git scmproj clone URL DIR --manifest FILE")
	}
	dir := files.RealPathToBe(files.Absolute(w.Cwd, options.Dir))
	if err := checkFree(w.Workspace, dir); err != nil {
		return nil, err
	}
	goal, makesBranch, err := chooseStart(ctx, w.Workspace, root, options)
	if err != nil {
		return nil, err
	}
	report := &Report{Worktree: Entry{Path: dir, Branch: goal.Branch, Revision: goal.Revision}}
	if request.DryRun {
		report.Result = engine.NewResult(true)
		report.Untold = []string{"A dry run cannot tell whether each component can be checked out there."}
		return report, nil
	}
	step, err := worktrees.Prepare(ctx, w.Workspace, dir, goal.Revision)
	if err != nil {
		return nil, err
	}
	request.Root, request.Lend, request.FollowTopic = &goal, lender(ctx, w.Workspace, filepath.Base(dir)), true
	request.Remember, request.Wording.FirstCheckout = true, true
	err = w.Atomically(ctx, func() (err error) {
		if err := w.Change(ctx, append(gitstep.InTurns(makesBranch), journal.Stage{step})...); err != nil {
			return err
		}
		report.Result, err = fill(ctx, dir, request)
		return err
	})
	if err != nil {
		// A rollback that is not finished still needs the slot.
		if halfDone, _ := w.Interrupted(); halfDone == nil {
			step.Abandon(w.Site())
		}
		return nil, err
	}
	return report, nil
}

func checkFree(w *workspace.Workspace, dir string) error {
	shown := relpath.Between(w.Cwd, dir)
	if !files.IsVacant(dir) {
		return refusal.New(shown+" is there already, and is not an empty directory", "name another: git scmproj worktree add DIR")
	}
	if slices.ContainsFunc(worktrees.Of(w.Site()), func(s worktrees.Sibling) bool { return s.Dir == dir }) {
		return refusal.New(shown+" was a worktree, whose files are missing", "forget that first: git scmproj worktree remove "+refusal.Word(shown))
	}
	if inside := relpath.Between(files.RealPath(w.Top), dir); filepath.IsLocal(inside) && !state.IsPlace(inside) {
		return refusal.New(shown+" lies among a repository's own files", "name another: git scmproj worktree add DIR")
	}
	return nil
}

// chooseStart goes by git's rules. It returns where the new root will be, and the steps that make its branch.
func chooseStart(ctx context.Context, w *workspace.Workspace, root *git.Repository, options Options) (goal vcs.Goal, steps []journal.Step, err error) {
	branches, err := root.Branches(ctx, vcs.Source{})
	if err != nil {
		return goal, nil, err
	}
	goal.Branch = options.NewBranch
	isNamed := branches.Local[options.Start] != "" || branches.Remote[options.Start] != ""
	if goal.Branch == "" && !options.Detach && (isNamed || options.Start == "") {
		goal.Branch = cmp.Or(options.Start, filepath.Base(files.Absolute(w.Cwd, options.Dir)))
		goal.Revision = cmp.Or(branches.Local[goal.Branch], branches.Remote[goal.Branch])
	}
	if goal.Revision == "" {
		if goal.Revision, err = topics.LookUpInRoot(ctx, w, cmp.Or(options.Start, "HEAD")); err != nil {
			return goal, nil, err
		}
	}
	if goal.Detach = goal.Branch == ""; goal.Detach {
		return goal, nil, nil
	}
	if err := checkBranch(ctx, root, goal.Branch, options); err != nil || branches.Local[goal.Branch] != "" {
		return goal, nil, err
	}
	steps = []journal.Step{&gitstep.Ref{Path: ".", Edit: git.BranchEdit(goal.Branch, "", goal.Revision)}}
	if options.NewBranch == "" && branches.Remote[goal.Branch] != "" {
		steps = append(steps, &gitstep.Section{Path: ".", Section: git.TrackingSection(root.OriginName(ctx), goal.Branch)})
	}
	return goal, steps, nil
}

func checkBranch(ctx context.Context, root *git.Repository, branch string, options Options) error {
	add := "git scmproj worktree add "
	if tip, _ := root.OwnBranch(ctx, branch); tip != "" && options.NewBranch != "" {
		return refusal.New("the root has a branch "+branch+" already", "check it out there: "+add+refusal.Word(options.Dir)+" "+refusal.Word(branch))
	}
	next := "start another there: " + add + "-b NEW " + refusal.Word(options.Dir)
	if at, _ := root.Position(ctx); at.Branch == branch {
		return refusal.New("the branch "+branch+" is checked out here", next)
	}
	if err := root.CheckBranch(ctx, branch); err != nil {
		return refusal.New(err.Error(), next)
	}
	return nil
}
