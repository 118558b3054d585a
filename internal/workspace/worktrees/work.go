package worktrees

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/stashes"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
	"github.com/scmproj/git-scmproj/meta"
)

// A Finding is work that only one worktree holds.
type Finding struct {
	// Dir is the tree that holds it.
	Dir     string
	Problem string
	// Clue shows or saves the work. Command is a command of ours that does so, to be typed in the worktree.
	Clue    vcs.Clue
	Command string
	// IsFiles is set if it is nothing but uncommitted files.
	IsFiles bool
}

// Work lists what would be gone if the worktree were deleted, ignored files aside.
func (s Sibling) Work(ctx context.Context, site *journal.Site) ([]Finding, error) {
	findings, err := s.workInState()
	if err != nil {
		return nil, err
	}
	repos, owners, err := s.repos(site)
	for _, found := range parallel.Map(site.Jobs, repos, func(repo vcs.Repository) []Finding { return s.workIn(ctx, site, repo, owners[repo.Dir()]) }) {
		findings = append(findings, found...)
	}
	for _, other := range Of(site) {
		if other.GitDir != s.GitDir && s.holds(other.Dir) && other.IsPresent() {
			findings = append(findings, Finding{Dir: other.Dir, Problem: "it is another worktree, which lies inside", Command: "worktree list"})
		}
	}
	return findings, cmp.Or(err, context.Cause(ctx))
}

func (s Sibling) workInState() (findings []Finding, err error) {
	add := func(problem, command string) {
		findings = append(findings, Finding{Dir: s.Dir, Problem: problem, Command: command})
	}
	if s.state().Busy() {
		add("another git scmproj command is changing it", "status")
	}
	if note, err := stop.Read(s.state()); err != nil {
		return nil, err
	} else if note != nil && s.IsPresent() {
		add(vcs.SayUnderway(string(note.Command)), string(note.Command)+" --abort")
	}
	stashed, err := stashes.Read(s.state())
	if len(stashed) > 0 && s.IsPresent() {
		add("it holds "+refusal.Count(len(stashed), "stash"), "stash pop")
	}
	if saved, _ := s.state().Slots(state.Saved); len(saved) > 0 {
		findings = append(findings, Finding{
			Dir: s.state().Path(string(state.Saved)), Problem: "it holds edited files that --force has saved", Clue: vcs.FileClue("."), IsFiles: true,
		})
	}
	inventory, inventoryErr := s.state().Inventory()
	for _, place := range slices.Sorted(maps.Keys(inventory.Trees())) {
		dir := relpath.OnDisk(s.Dir, place)
		if _, err := s.systems.Open(dir); err != nil && s.IsPresent() && !files.IsVacant(dir) {
			findings = append(findings, Finding{Dir: dir, Problem: "it holds files whose repository is gone", Clue: vcs.FileClue("."), IsFiles: true})
		}
	}
	return findings, cmp.Or(err, inventoryErr)
}

// repos lists the root and the components, and says by directory whose each is.
func (s Sibling) repos(site *journal.Site) (repos []vcs.Repository, owners map[string]state.ID, err error) {
	repos, owners = []vcs.Repository{s.Root()}, map[string]state.ID{}
	trees, err := s.trees()
	for _, t := range trees {
		if baseline, _ := state.ReadBaseline(t.ControlDir()); !baseline.Unplaced && !isStaged(s.state(), t.Dir()) {
			repos, owners[t.Dir()] = append(repos, t.Repository), t.owner
		}
	}
	if err != nil {
		return nil, nil, err
	}
	loans, err := s.loans(site)
	isListed := lookup.Keys(trees, func(t tree) string { return t.ControlDir() })
	for _, loan := range loans {
		if !isStaged(s.state(), loan.Dir) && !isListed[loan.GitDir] {
			repos = append(repos, git.SystemAmong(s.systems).OpenWorktree(loan))
		}
	}
	return repos, owners, err
}

func (s Sibling) workIn(ctx context.Context, site *journal.Site, repo vcs.Repository, owner state.ID) []Finding {
	if ctx.Err() != nil {
		// Work ends with that error.
		return nil
	}
	if operation := repo.Underway(ctx); operation != "" && s.IsPresent() {
		return []Finding{{Dir: repo.Dir(), Problem: vcs.SayUnderway(operation), Command: "status"}}
	}
	var work vcs.Work
	var err error
	if linked, isGit := git.From(repo); isGit && linked.AsWorktree().Name != "" {
		work, err = linked.OwnWork(ctx)
	} else if twins := s.twinsOf(site, repo); len(twins) > 0 {
		work, err = linked.WorkBeyond(ctx, twins)
	} else if isCopied(ctx, site, repo, owner) {
		work, err = repo.Work(ctx)
		work.Unpublished = 0
	} else {
		work, err = vcs.ReviewerOf(repo).Irreplaceable(ctx)
	}
	if err != nil {
		work.Add(vcs.Work{Unreadable: 1, Doubt: vcs.DoubtFrom(err)}, "")
	}
	if work.IsNone() {
		return nil
	}
	isFiles := work.Counts() == vcs.Work{Changes: work.Changes, Hidden: work.Hidden}
	return []Finding{{Dir: repo.Dir(), Problem: "it holds " + work.String(), Clue: work.Clue, IsFiles: isFiles}}
}

// twinsOf returns the repositories that other worktrees have at the path of a git submodule.
func (s Sibling) twinsOf(site *journal.Site, repo vcs.Repository) (twins []*git.Repository) {
	if repo.Kind() != meta.Git || workspace.IsProject(s.Dir) {
		return nil
	}
	for _, other := range Of(site) {
		twin, _ := s.systems.Open(relpath.OnDisk(other.Dir, relpath.Between(s.Dir, repo.Dir())))
		if twin, isGit := git.From(twin); isGit && other.GitDir != s.GitDir {
			twins = append(twins, twin)
		}
	}
	return twins
}

// isCopied reports whether repo is a Bazaar tree whose commits this workspace's own tree of the component has too.
func isCopied(ctx context.Context, site *journal.Site, repo vcs.Repository, owner state.ID) bool {
	if repo.Kind() != meta.Bazaar {
		return false
	}
	at, _ := repo.Position(ctx)
	for _, sibling := range Of(site) {
		if !sibling.Is(site) {
			continue
		}
		for _, ours := range sibling.Repos()(owner) {
			tip, _ := ours.Position(ctx)
			if vcs.Reaches(ctx, ours, tip.Revision, at.Revision) {
				return true
			}
		}
	}
	return false
}

// ignored describes the ignored files in all of its trees.
func (s Sibling) ignored(ctx context.Context, site *journal.Site) (all workspace.Ignored, err error) {
	if !s.IsPresent() {
		return all, nil
	}
	repos, _, err := s.repos(site)
	isTree := lookup.Keys(repos, vcs.Repository.Dir)
	for i, found := range parallel.Map(site.Jobs, repos, func(repo vcs.Repository) workspace.Ignored { return workspace.IgnoredIn(ctx, repo, isTree) }) {
		all.Add(found, relpath.Between(s.Dir, repos[i].Dir()))
	}
	return all, err
}
