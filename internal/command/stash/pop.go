package stash

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/stashes"
)

// A popper brings one stash back, in the outermost project.
type popper struct {
	w       *engine.Writer
	request engine.Request
	report  *Report
	// places has where each part's repository is now.
	places map[workspace.ID]string
	// leftStaged has the staged versions that a conflict keeps out of the index.
	leftStaged []refusal.Reason
	// unfollowed says why the components cannot follow the meta files that have come back.
	unfollowed error
}

// Pop brings a stash back, all or none, and unless it keeps it or has a conflict, drops it. w is the outermost project.
func Pop(ctx context.Context, w *engine.Writer, number int, keeps bool, request engine.Request) (*Report, error) {
	all, err := readRequiring(w.Workspace, number)
	if err != nil {
		return nil, err
	}
	p := &popper{w: w, request: request, report: newReport(request.DryRun), places: map[workspace.ID]string{}}
	p.report.Stash = entryOf(w.Workspace, number, all[number])
	if err := w.Atomically(ctx, func() error {
		if err := p.restoreAll(ctx, all[number].Parts); err != nil || keeps || len(p.report.Conflicts)+len(p.leftStaged) > 0 {
			return err
		}
		return drop(ctx, w, all, number, p.places)
	}); err != nil {
		return nil, err
	}
	if p.unfollowed != nil {
		w.Warn("the components cannot follow the restored files, and stay as they are\nto see why: git scmproj checkout --keep")
	}
	if len(p.report.Conflicts) == 0 {
		return p.report, p.explainLeftStaged(number)
	}
	var words []string
	for _, file := range p.report.Conflicts {
		words = append(words, w.PathWord(file))
	}
	if request.DryRun {
		return p.report, refusal.New("the stash would be applied with conflicts in "+refusal.List(p.report.Conflicts)+", and would be kept", "")
	}
	return p.report, &refusal.Error{
		Summary: "the stash is applied with conflicts in " + refusal.List(p.report.Conflicts) + ", and is kept", Reasons: p.leftStaged,
		Next: "resolve each in its file, then: git scmproj stage " + strings.Join(words, " ") + " && git scmproj stash drop " + strconv.Itoa(number) +
			"\nor take them out again: git scmproj undo",
	}
}

func (p *popper) explainLeftStaged(number int) error {
	if len(p.leftStaged) == 0 {
		return nil
	}
	if p.request.DryRun {
		return &refusal.Error{Summary: "the stash would be applied, but would be kept", Reasons: p.leftStaged}
	}
	return &refusal.Error{
		Summary: "the stash is applied, but is kept", Reasons: p.leftStaged,
		Next: "Once you have what you need: git scmproj stash drop " + strconv.Itoa(number),
	}
}

// restoreAll lets the components follow a project's meta files before their own parts come back.
func (p *popper) restoreAll(ctx context.Context, parts []stashes.Part) error {
	for len(parts) > 0 {
		round := parts
		i := slices.IndexFunc(parts, movesComponents(p.w.Workspace))
		if i >= 0 {
			round = parts[:i+1]
		}
		if err := p.restore(ctx, round); err != nil {
			return err
		}
		if parts = parts[len(round):]; i < 0 || slices.ContainsFunc(p.report.Conflicts, p.w.MayDescribe) {
			continue
		}
		// The files may never have been fit to check out, and a refusal would then hold the stash for good.
		p.unfollowed = p.report.follow(ctx, p.w, p.request)
		if p.request.DryRun || p.unfollowed != nil && (ctx.Err() != nil || !p.w.CanGoOn()) {
			return p.unfollowed
		}
	}
	return nil
}

func (p *popper) restore(ctx context.Context, parts []stashes.Part) error {
	trees, err := p.w.Trees(ctx)
	if err != nil {
		return err
	}
	var stage journal.Stage
	var reasons []refusal.Reason
	holderOf := holders(ctx, trees)
	for _, part := range parts {
		i := holderOf(part)
		if i < 0 {
			// A conversion leaves a nested submodule in its place, but as no component.
			repo, err := p.w.Site().Open(part.Place)
			if tree := (workspace.Tree{ID: part.ID, Path: p.w.PathOf(part.Place), Repo: repo}); err == nil && holds(ctx, tree, part) {
				i, trees = len(trees), append(trees, tree)
			}
		}
		if i < 0 {
			reasons = append(reasons, refusal.Reason{
				Subject: p.w.PathOf(part.Place), Problem: "the repository that holds its part is not checked out",
				Next: "go to a branch that has it, or: git scmproj checkout " + p.w.PathWord(part.Place),
			})
			continue
		}
		p.places[part.ID] = p.w.Place(trees[i].Path)
		step, err := p.plan(ctx, trees[i], part)
		if stage = append(stage, step); err != nil {
			reasons = append(reasons, refusal.Because(trees[i].Path, err))
		}
	}
	if len(reasons) > 0 {
		return cmp.Or[error](p.unfollowed, &refusal.Error{Summary: refusal.NothingChanged + "the stash cannot come back, and is kept", Reasons: reasons})
	}
	return p.w.Change(ctx, stage)
}

func (p *popper) plan(ctx context.Context, tree workspace.Tree, part stashes.Part) (journal.Step, error) {
	if err := p.w.CheckAtRest(ctx, tree.Repo); err != nil && tree.Repo.Underway(ctx) != "bisect" {
		return nil, err
	}
	repo, isGit := git.From(tree.Repo)
	if !isGit {
		return planUnshelving(ctx, p.w.Workspace, tree, *part.Bazaar)
	}
	var merged git.StashMerge
	fits, err := repo.StashFits(ctx, *part.Git)
	if !fits && err == nil {
		merged, err = p.mergeBoth(ctx, tree, repo, *part.Git)
	}
	if err != nil {
		return nil, err
	}
	edits, err := repo.PlanUnstash(ctx, *part.Git, merged)
	return &gitstep.Edit{Path: p.w.Place(tree.Path), Edits: edits}, err
}

// mergeBoth merges a stash's files and what it had staged, and notes the conflicts.
func (p *popper) mergeBoth(ctx context.Context, tree workspace.Tree, repo *git.Repository, stash git.Stash) (merged git.StashMerge, err error) {
	if merged.Files, err = p.merge(ctx, tree.ID, repo, stash.Edits.Head, stash.Commit); err != nil {
		return merged, err
	}
	for _, file := range merged.Files.Paths() {
		p.report.Conflicts = append(p.report.Conflicts, path.Join(tree.Path, file))
	}
	staged, apart, err := repo.StagedApart(ctx, stash)
	if len(apart) == 0 || err != nil {
		return merged, err
	}
	if merged.Staged, err = p.merge(ctx, tree.ID, repo, stash.Edits.Head, staged); err != nil {
		return merged, err
	}
	// A file's own conflict takes its place in the index. One that the stash does not have was renamed since.
	left := slices.DeleteFunc(merged.Files.Paths(), func(file string) bool {
		return slices.Contains(stash.Edits.Paths(), file) && !slices.Contains(apart, file)
	})
	if left = slices.Compact(slices.Sorted(slices.Values(append(left, merged.Staged.Paths()...)))); len(left) > 0 {
		p.leftStaged = append(p.leftStaged, refusal.Reason{
			Subject: tree.Path, Problem: "what you had staged of " + refusal.List(left) + " is left in the stash by a conflict",
			Next: "see it: git -C " + p.w.PathWord(tree.Path) + " diff " + stash.Edits.Head.Short() + " " + staged.Short(),
		})
	}
	return merged, nil
}

// merge joins the changes between two commits with HEAD. A clean result is a halt with no conflict.
func (p *popper) merge(ctx context.Context, id workspace.ID, repo *git.Repository, from, to vcs.Revision) (*vcs.Halt, error) {
	at, err := repo.Position(ctx)
	if err != nil {
		return nil, err
	}
	changes, err := repo.ForTrials().Draft(ctx, vcs.Draft{From: from, To: to, Message: "Stashed changes"})
	if err != nil {
		return nil, err
	}
	joiner := p.w.NewJoiner(p.request.Selection, integrate.JoinPins).Halting(nil)
	result, err := joiner.Join(ctx, id, repo, integrate.Request{
		Tip: changes, Base: from, Other: at.Revision, Only: []vcs.Revision{changes}, Method: integrate.Rebase, IsTrial: true,
	})
	switch halts := joiner.Halts(); {
	case len(halts) > 1:
		return nil, refusal.New("a pin in the stash conflicts with the one that it has now", "go back to where you made the stash, and commit it there")
	case halts[id] != nil:
		return halts[id], nil
	}
	return &vcs.Halt{Onto: at.Revision, Files: result.Revision}, err
}
