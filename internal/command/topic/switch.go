package topic

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// Options are the user's choices for Switch.
type Options struct {
	Branch string
	Create bool
	// From is where a new branch starts, or with Detach where the root goes. Branch is then empty.
	From   string
	Detach bool
	// Components get the branch too.
	Components []string
}

type switcher struct {
	Options
	w       *workspace.Workspace
	guide   *topics.Guide
	current map[workspace.ID]*workspace.Component
	// from is where the root is now.
	from vcs.Position
	// getsBranch holds the named components, and the subprojects that will commit their pins.
	getsBranch map[workspace.ID]bool
}

// Switch puts the root on a branch and checks out, as one change. request gives the selection and the flags.
func Switch(ctx context.Context, w *engine.Writer, options Options, request engine.Request) (_ *engine.Result, err error) {
	s := &switcher{Options: options, w: w.Workspace, getsBranch: map[workspace.ID]bool{}}
	if request.Root, err = s.rootGoal(ctx); err != nil {
		return nil, err
	}
	request.RootBasis = engine.Basis{At: s.from}
	// A project that does not load is no reason to stay on its branch.
	if survey, err := w.Load(ctx, request.Selection); err == nil {
		if err := s.readComponents(ctx, survey); err != nil {
			return nil, err
		}
	} else if len(options.Components) > 0 {
		return nil, err
	}
	s.guide, request.FollowTopic = topics.New(ctx, s.w, topics.Options{Branch: s.Branch}), !s.Detach
	request.Target = func(c *workspace.Component) engine.Target { return s.target(ctx, c) }
	if s.onlyMakesBranches() {
		request.Only, request.FilesOnly = slices.Collect(maps.Keys(s.getsBranch)), len(s.getsBranch) == 0
	} else if s.rootStays() {
		request.Commits = engine.Keep
	}
	result, err := w.Run(ctx, request)
	if result != nil && !s.onlyMakesBranches() && !s.Detach {
		s.warnOfUnpinned(ctx, result)
	}
	return result, err
}

func (s *switcher) rootGoal(ctx context.Context) (*vcs.Goal, error) {
	repo := s.w.Repo
	if repo == nil {
		return nil, refusal.New("the root is no repository, so it has no branches", "make it one: "+s.w.GitInRoot("init"))
	}
	root, isGit := git.From(repo)
	if !isGit {
		return nil, refusal.New(sayOneBranch(repo), "clone the other branch beside it: git scmproj clone URL DIR")
	}
	branches, err := root.Branches(ctx, vcs.Source{})
	if err != nil {
		return nil, err
	}
	if s.from, err = repo.Position(ctx); err != nil {
		return nil, err
	}
	goal, word := &vcs.Goal{Branch: s.Branch, Revision: branches.Local[s.Branch]}, refusal.Word(s.Branch)
	switch {
	case s.Create && goal.Revision != "":
		return nil, refusal.New("the root has a branch "+s.Branch+" already", "go to it: git scmproj switch "+word)
	case s.From != "":
		goal.Detach = s.Detach
		goal.Revision, err = topics.LookUpInRoot(ctx, s.w, s.From)
	case s.Create && s.from.Revision == "":
		return nil, refusal.New("the root has no commit to start a branch at", "make one: git scmproj commit -m MESSAGE")
	case s.Create:
		goal.Revision = s.from.Revision
	case goal.Revision == "" && branches.Remote[s.Branch] != "":
		goal.Revision, goal.Source.Branch = branches.Remote[s.Branch], s.Branch
	case goal.Revision == "":
		err = s.refuseUnknown(ctx, root, branches)
	}
	return goal, err
}

func (s *switcher) refuseUnknown(ctx context.Context, root *git.Repository, branches git.Branches) error {
	word := refusal.Word(s.Branch)
	if _, err := root.Lookup(ctx, s.Branch); err == nil {
		return refusal.New(fmt.Sprintf("%q is no branch of the root", s.Branch),
			"go there on no branch: git scmproj switch --detach "+word+"\nor start one there: git scmproj switch -c BRANCH --from "+word)
	}
	fetch := root.FetchSteps(ctx, s.Branch)
	for i, step := range fetch {
		fetch[i] = s.w.GitInRoot(step)
	}
	next := "start it: git scmproj switch -c " + word + "\nor, if it is a colleague's new one, first: " + strings.Join(fetch, " && ")
	if meant := spelling.Nearest(s.Branch, slices.Concat(slices.Sorted(maps.Keys(branches.Local)), slices.Sorted(maps.Keys(branches.Remote)))); meant != "" {
		next = "did you mean " + refusal.Word(meant) + "?\n" + next
	}
	return refusal.New(fmt.Sprintf("the root has no branch %q", s.Branch), next)
}

func sayOneBranch(repo vcs.Repository) string {
	return "a " + string(repo.Kind()) + " tree has only one branch, so there is none to switch to"
}

func (s *switcher) readComponents(ctx context.Context, survey *workspace.Survey) error {
	s.current = survey.ByID()
	named, err := survey.FindAll(s.Components)
	if err != nil {
		return err
	}
	var reasons []refusal.Reason
	for _, c := range named {
		for ; c != nil && !s.getsBranch[c.ID]; c = c.Project.Owner {
			s.getsBranch[c.ID] = true
			if err := s.checkCanGetBranch(ctx, c); err != nil {
				reasons = append(reasons, refusal.Because(c.Path, err))
			}
		}
	}
	if len(reasons) > 0 {
		return &refusal.Error{Summary: refusal.NothingChanged + refusal.Count(len(reasons), "component") + " cannot get the branch", Reasons: reasons}
	}
	return nil
}

// checkCanGetBranch refuses to move a branch that the component has already.
func (s *switcher) checkCanGetBranch(ctx context.Context, c *workspace.Component) error {
	if c.Repo == nil {
		return refusal.New("it is not checked out", "git scmproj checkout "+s.w.PathWord(c.Path))
	}
	repo, isGit := git.From(c.Repo)
	if !isGit {
		return refusal.New(sayOneBranch(c.Repo), "leave it out; commit works on the branch that it has")
	}
	branches, err := repo.Branches(ctx, c.Source)
	if err != nil {
		return err
	}
	at, err := c.Repo.Position(ctx)
	if tip := branches.Local[s.Branch]; tip != "" && tip != at.Revision && s.rootStays() {
		return refusal.New("it has a branch "+s.Branch+" already, at "+tip.Short(), "go there: "+s.gitSwitch(c))
	}
	return err
}

func (s *switcher) gitSwitch(c *workspace.Component) string {
	return "git -C " + s.w.PathWord(c.Path) + " switch " + refusal.Word(s.Branch)
}

// rootStays reports whether the root keeps its revision, so that a component may start the branch where it is.
func (s *switcher) rootStays() bool { return s.From == "" && (s.Create || s.from.Branch == s.Branch) }

// onlyMakesBranches reports whether branches are all that changes, so that no file is touched.
func (s *switcher) onlyMakesBranches() bool {
	return s.rootStays() && (s.Create || len(s.getsBranch) > 0)
}

func (s *switcher) target(ctx context.Context, c *workspace.Component) engine.Target {
	if s.getsBranch[c.ID] && s.rootStays() {
		return engine.Target{Stay: true, Branch: s.Branch}
	}
	current := s.current[c.ID]
	if s.onlyMakesBranches() || current == nil || current.Repo == nil {
		return engine.Target{Stay: s.onlyMakesBranches()}
	}
	branches, branchesErr := git.BranchesOf(ctx, current.Repo, c.Source)
	at, err := current.Repo.Position(ctx)
	if branchesErr != nil || err != nil {
		return engine.Target{}
	}
	if c.Floats() {
		if target, isMoved := s.unpinnedTarget(ctx, current, at, branches); isMoved {
			return target
		}
	}
	// The engine picks the branch of a tree that moves, and leaves alone one that does not.
	isThere := c.Wanted == string(at.Revision) || c.Wanted == "" && c.WantedBy != workspace.ByLocal
	// A component that follows another branch has no use for one named like the root's default.
	isMeant := !s.guide.IsOnDefault() || s.Branch == branches.Followed || s.getsBranch[c.ID]
	switch tip := branches.Local[s.Branch]; {
	case s.getsBranch[c.ID] && tip == "", isThere && tip == at.Revision && isMeant:
		return engine.Target{Branch: s.Branch}
	case isThere && at.Branch == s.from.Branch && at.Branch != s.Branch && branches.Local[branches.Followed] == at.Revision:
		return engine.Target{Branch: branches.Followed}
	}
	return engine.Target{}
}

// unpinnedTarget goes by the branches of a component that floats.
func (s *switcher) unpinnedTarget(ctx context.Context, c *workspace.Component, at vcs.Position, branches git.Branches) (engine.Target, bool) {
	if tip := branches.Local[s.Branch]; tip != "" && !s.guide.IsOnDefault() {
		return engine.Target{Revision: string(tip), Branch: s.Branch, Personal: true}, true
	}
	if at.Branch == "" || at.Branch != s.from.Branch || at.Branch == branches.Followed || at.Branch == s.Branch || c.Wanted != "" {
		return engine.Target{}, false
	}
	baseline, _ := c.BaselineOf(ctx, c.Repo, "")
	back := cmp.Or(branches.Local[branches.Followed], baseline.Revision)
	return engine.Target{Revision: string(back), Personal: true}, back != ""
}

// warnOfUnpinned points out each branch of that name which has commits that its pin lacks.
func (s *switcher) warnOfUnpinned(ctx context.Context, result *engine.Result) {
	for _, id := range slices.Sorted(maps.Keys(s.current)) {
		c := s.current[id]
		if c.Repo == nil {
			continue
		}
		at, isThere := result.EndOf(ctx, c)
		if !isThere || at.Branch == s.Branch {
			continue
		}
		branches, err := git.BranchesOf(ctx, c.Repo, c.Source)
		if tip := branches.Local[s.Branch]; err == nil && tip != "" && (s.Branch != branches.Followed || s.getsBranch[id]) {
			if beyond, _ := c.Repo.Log(ctx, tip, at.Revision); len(beyond) > 0 {
				s.w.Warn(c.Path + ": its branch " + s.Branch + " has " + refusal.Count(len(beyond), "commit") + " that the pin lacks\nto continue there: " + s.gitSwitch(c))
			} else if s.getsBranch[id] {
				s.w.Warn(c.Path + ": its branch " + s.Branch + " is behind the pin, and was left alone")
			}
		}
	}
}

// PreviousBranch returns the branch that the root was on before this one, which "switch -" goes to.
func PreviousBranch(ctx context.Context, root vcs.Repository) (string, error) {
	if repo, isGit := git.From(root); isGit {
		if branch := repo.PreviousBranch(ctx); branch != "" {
			return branch, nil
		}
	}
	return "", refusal.New("the root has no previous branch to go back to", "name one: git scmproj switch BRANCH")
}
