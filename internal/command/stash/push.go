package stash

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
	"github.com/scmproj/git-scmproj/internal/workspace/stashes"
	"github.com/scmproj/git-scmproj/meta"
)

// Options are the user's choices for Push.
type Options struct {
	Message   string
	Untracked bool
}

// Push sets aside the changes of every repository, all or none. request gives the selection and the flags.
func Push(ctx context.Context, w *engine.Writer, options Options, request engine.Request) (*Report, error) {
	earlier, err := stashes.Read(w.State)
	if err != nil {
		return nil, err
	}
	trees, err := w.Trees(ctx)
	if err != nil {
		return nil, err
	}
	stash := stashes.Stash{Message: describe(ctx, w.Workspace, options.Message), Time: time.Now().UTC().Truncate(time.Second)}
	type planned struct {
		stashes.Part
		err error
	}
	var reasons []refusal.Reason
	for i, p := range parallel.Map(w.DiskJobs(), trees, func(tree workspace.Tree) (p planned) {
		p.Part, p.err = planPart(ctx, w.Workspace, tree, options.Untracked, stash.Message)
		return p
	}) {
		if p.err != nil {
			reasons = append(reasons, refusal.Because(trees[i].Path, p.err))
		} else if len(p.Paths()) > 0 {
			stash.Parts = append(stash.Parts, p.Part)
		}
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: refusal.NothingChanged + "the changes cannot be stashed", Reasons: reasons}
	}
	report := newReport(request.DryRun)
	if len(stash.Parts) == 0 {
		return report, nil
	}
	report.Stash = entryOf(w.Workspace, 0, stash)
	if err := w.Atomically(ctx, func() error {
		if err := setAside(ctx, w, stash, earlier, request.DryRun); err != nil || !slices.ContainsFunc(stash.Parts, movesComponents(w.Workspace)) {
			return err
		}
		return report.follow(ctx, w, request)
	}); err != nil {
		return nil, err
	}
	return report, nil
}

// describe words a stash as git does.
func describe(ctx context.Context, w *workspace.Workspace, message string) string {
	if w.Repo == nil {
		return cmp.Or(message, "WIP")
	}
	at, _ := w.Repo.Position(ctx)
	branch := cmp.Or(at.Branch, "(no branch)")
	if message != "" {
		return "On " + branch + ": " + message
	}
	if repo, isGit := git.From(w.Repo); isGit && at.Revision != "" {
		message, _ = repo.Message(ctx, at.Revision)
	}
	subject, _, _ := strings.Cut(message, "\n")
	return strings.TrimSpace("WIP on " + branch + ": " + at.Revision.Short() + " " + subject)
}

func planPart(ctx context.Context, w *workspace.Workspace, tree workspace.Tree, untracked bool, message string) (part stashes.Part, err error) {
	part = stashes.Part{ID: tree.ID, Place: w.Place(tree.Path)}
	paths, err := pathsToStash(ctx, w, tree, untracked)
	if len(paths) == 0 || err != nil {
		return part, err
	}
	if err := w.CheckAtRest(ctx, tree.Repo); err != nil && tree.Repo.Underway(ctx) != "bisect" {
		return part, err
	}
	at, err := tree.Repo.Position(ctx)
	if at.Revision == "" {
		return part, cmp.Or[error](err, refusal.New("it has no commit yet, to which its files could go back", "make one: git scmproj commit -m MESSAGE"))
	}
	if repo, isGit := git.From(tree.Repo); isGit {
		stash, err := repo.PlanStash(ctx, paths, message)
		part.Git = &stash
		return part, err
	}
	if paths, err = tree.Repo.(*bzr.Repository).WithChangedParents(ctx, paths); err != nil {
		return part, err
	}
	move, _, err := tree.Repo.Prepare(ctx, vcs.Goal{Revision: at.Revision})
	move.Saved, part.Bazaar = &vcs.Saved{Paths: paths}, &move
	return part, cmp.Or(err, tree.Repo.CheckSavable(ctx, paths))
}

// pathsToStash leaves out what is inside submodules and other repositories, as git does, and a project that was never committed.
func pathsToStash(ctx context.Context, w *workspace.Workspace, tree workspace.Tree, untracked bool) (paths []string, err error) {
	changes, err := staging.Changes(ctx, tree.Repo, nil)
	for _, change := range changes {
		isNew := !change.Staged && !change.Unstaged
		switch {
		case change.Conflicted:
			return nil, refusal.New("it has a conflict in "+change.Path, "resolve it in the file, and stage it: git scmproj stage "+w.PathWord(path.Join(tree.Path, change.Path)))
		case isNew && (!untracked || relpath.Within(change.Path, meta.Dir)):
		case w.Kind == workspace.Submodules && change.Staged:
			paths = append(paths, change.Path)
		case !files.Exists(relpath.OnDisk(tree.Repo.Dir(), change.Path+"/.git")) && !strings.HasSuffix(change.Path, "/"):
			paths = append(paths, change.Path)
		}
	}
	return paths, err
}

// setAside lists the stash and gives each part its name before any file is touched.
func setAside(ctx context.Context, w *engine.Writer, stash stashes.Stash, earlier []stashes.Stash, dryRun bool) error {
	if dryRun {
		return nil
	}
	var names, edits journal.Stage
	for _, part := range stash.Parts {
		if part.Git != nil {
			names = append(names, &gitstep.Ref{Path: part.Place, Edit: git.RefEdit{Name: part.Git.Ref(), To: part.Git.Commit}})
			edits = append(edits, &gitstep.Edit{Path: part.Place, Edits: part.Git.Edits})
			continue
		}
		repo, err := w.Site().Open(part.Place)
		if err == nil {
			*part.Bazaar.Saved, err = repo.Save(ctx, part.Paths())
		}
		if err != nil {
			return err
		}
		edits = append(edits, &Shelf{Path: part.Place, Move: *part.Bazaar, Action: shelves})
	}
	listed, err := stashes.Step(w.State, slices.Insert(earlier, 0, stash))
	if err != nil {
		return err
	}
	return w.Change(ctx, append(names, listed), edits)
}
