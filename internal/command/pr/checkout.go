package pr

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/hosts"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// CheckedOut says which pull request the root is at, and on which branch.
type CheckedOut struct {
	*engine.Result
	Branch string
	Title  string
}

// Checkout puts the root on a branch at a pull request, and the components at its pins, as one change.
func Checkout(ctx context.Context, w *engine.Writer, env Env, number int, request engine.Request) (done CheckedOut, err error) {
	root, err := topics.GitRoot(w.Workspace, "pr")
	if err != nil {
		return done, err
	}
	c := &reviewer{w: w, env: env, root: root}
	if err := c.fetch(ctx, number); err != nil {
		return done, err
	}
	done.Branch, done.Title = c.chooseBranch(ctx), c.pr.Title
	if err := c.moveRoot(ctx, done.Branch, &request); err != nil {
		return done, err
	}
	elsewhere := w.Elsewhere
	w.Elsewhere = func(ctx context.Context, ws *workspace.Workspace, component *workspace.Component, repo vcs.Repository, pin vcs.Revision) bool {
		// Some servers hand out no commit by its id.
		tip, _ := c.linkedTip(ctx, component, repo)
		return vcs.Reaches(ctx, repo, tip, pin) || elsewhere(ctx, ws, component, repo, pin)
	}
	request.FollowTopic, request.AsksRemotes = true, true
	request.Target = func(component *workspace.Component) engine.Target { return c.target(ctx, component, done.Branch) }
	err = w.Atomically(ctx, func() (err error) {
		if done.Result, err = w.Run(ctx, request); err != nil || request.DryRun {
			return err
		}
		return c.pointPushes(ctx, done.Branch)
	})
	if err != nil {
		return CheckedOut{}, err
	}
	if c.pr.State != forge.Open {
		w.Warn(c.pr.URL + " is " + string(c.pr.State))
	}
	return done, nil
}

type reviewer struct {
	w      *engine.Writer
	env    Env
	root   *git.Repository
	origin string
	remote *hosts.Remote
	pr     *forge.PullRequest
	links  record

	noting sync.Mutex
	// heads holds the pull request of each repository whose branch is to push there.
	heads []head
}

func (c *reviewer) fetch(ctx context.Context, number int) (err error) {
	if c.remote, err = openRoot(ctx, c.w.Workspace, c.env); err != nil {
		return err
	}
	if c.pr, err = c.remote.Get(ctx, number); errors.Is(err, forge.ErrNoPullRequest) {
		next := "give the number of the root's, as " + c.remote.Page() + " shows it"
		if lacking := c.remote.RequireLogin(ctx); lacking != nil {
			next += "\nor, if that is private, " + refusal.From(lacking).Next
		}
		return refusal.New(fmt.Sprintf("%s has no pull request %d", c.remote.Repository, number), next)
	} else if err != nil {
		return err
	}
	if c.links, err = parseDescription(c.pr.Body).record(c.pr.URL); err != nil {
		return err
	}
	if c.origin, err = c.root.Origin(ctx); err != nil {
		return err
	}
	return fetchTip(ctx, c.root, vcs.Source{URL: c.origin}, c.remote.Address, c.pr)
}

// chooseBranch takes the author's name for it, unless that stands for something else here.
func (c *reviewer) chooseBranch(ctx context.Context) string {
	name, spare := c.pr.Head.Name, "pr-"+strconv.Itoa(c.pr.Number)
	mainline, _, _ := c.root.DefaultBranch(ctx)
	if vet.Argument("branch", name) != nil || name == "" || name == mainline || name == c.pr.Base || c.root.CheckBranch(ctx, name) != nil {
		return spare
	}
	branches, _ := c.root.Branches(ctx, vcs.Source{})
	if c.isItsBranch(ctx, name) || branches.Local[name] == "" && (branches.Remote[name] == "" || !c.isFromFork()) && !c.isItsBranch(ctx, spare) {
		return name
	}
	return spare
}

func (c *reviewer) isFromFork() bool {
	return !c.pr.Head.IsIn(c.remote.Repository)
}

// isItsBranch reports whether a local branch is there, and is the pull request's.
func (c *reviewer) isItsBranch(ctx context.Context, branch string) bool {
	if tip, _ := c.root.OwnBranch(ctx, branch); tip == "" {
		return false
	}
	if number := trackedNumber(ctx, c.root, c.remote, branch); number != 0 {
		return number == c.pr.Number
	}
	// One that was never pushed only happens to have the name.
	if tip, _ := c.root.OwnBranch(ctx, branch); c.root.Tracked(ctx, branch).Remote == "" && !vcs.Reaches(ctx, c.root, c.pr.Tip, tip) && !vcs.Reaches(ctx, c.root, tip, c.pr.Tip) {
		return false
	}
	return slices.ContainsFunc(headsOf(ctx, c.env.Hosts, c.root, c.remote, branch), func(head forge.Branch) bool { return sameHead(head, c.pr.Head) })
}

// moveRoot has the request put the root at the pull request. A branch that is there follows a forced push, unless it holds the user's commits.
func (c *reviewer) moveRoot(ctx context.Context, branch string, request *engine.Request) (err error) {
	if request.RootBasis.At, err = c.root.Position(ctx); err != nil {
		return err
	}
	was, err := c.root.OwnBranch(ctx, branch)
	if err != nil {
		return err
	}
	request.Root, request.RootBasis.Tip = &vcs.Goal{Branch: branch, Revision: c.pr.Tip}, was
	if was == "" {
		c.heads = append(c.heads, head{path: c.w.RepoPath, url: c.origin, remote: c.remote, pr: c.pr})
		return nil
	}
	keep := "keep that under another name: " + c.w.GitInRoot("branch --move "+refusal.Word(branch)+" "+refusal.Word(branch+"-"+was.Short()))
	if !c.isItsBranch(ctx, branch) {
		return refusal.New("the root has a branch "+branch+" already, which is not that of "+c.pr.URL, keep)
	}
	own, err := c.root.NeverPublished(ctx, was)
	switch {
	case len(own) == 0 || vcs.Reaches(ctx, c.root, c.pr.Tip, was):
	case vcs.Reaches(ctx, c.root, was, c.pr.Tip):
		request.Root.Revision = was
		c.w.Warn(branch + " keeps your " + refusal.Count(len(own), "commit") + " on top of the pull request")
	default:
		return refusal.New("the branch "+branch+" has "+refusal.Count(len(own), "commit")+" of yours, and the pull request has moved",
			"put yours on top: git scmproj switch "+refusal.Word(branch)+" && git scmproj pull --rebase\nor "+keep)
	}
	return err
}
