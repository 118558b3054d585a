package topics

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Route is how a pin gets to its remote.
type Route struct {
	To vcs.Destination
	// First, unless nil, puts the component on To.Branch.
	First *Placement
}

// Route chooses the branch that publishes a pin. A topic's work never goes to a mainline, neither from
// that topic nor along with other work.
func (g *Guide) Route(ctx context.Context, c *workspace.Component, repo vcs.Repository, pin vcs.Revision) (Route, error) {
	// Unlike a revision of the project, today's files have the user's overrides.
	today := g.today(c.ID)
	t, err := g.Tree(ctx, cmp.Or(today, c), repo)
	if err != nil {
		return Route{}, err
	}
	if t == nil {
		return g.routeOnlyBranch(ctx, c, repo, pin)
	}
	t.isAway = today == nil || today.Dir != repo.Dir()
	return t.route(ctx, pin)
}

func (t *Tree) route(ctx context.Context, pin vcs.Revision) (route Route, err error) {
	if route, err = t.chooseBranch(ctx, pin); errors.Is(err, vcs.ErrNoBranch) {
		return route, refuseUnbranched(pin, t.adviseBranch(ctx, pin))
	} else if err != nil {
		return route, err
	}
	to := route.To
	target := to.Target
	if !t.isMainline(ctx, target) {
		return route, nil
	}
	meant, topic := t.meantFor(ctx), t.guide.Topic()
	switch {
	case topic == "" || target == meant:
		route.To.Tip, err = t.withoutTopics(ctx, to, target, pin)
		return route, err
	case to.Branch == target:
		return route, refusal.New("its pin, "+pin.Short()+", is only on "+target+", which takes no work from the topic "+topic,
			"give it a branch: "+t.git("branch "+t.nameFor(topic)+" "+pin.Short()))
	default:
		return route, refusal.New("its branch "+to.Branch+" is set to be pushed to "+to.Name+", which takes no work from the topic "+topic,
			"push it under its own name: "+t.git("push --set-upstream "+refusal.Word(to.Remote)+" "+refusal.Word(to.Branch+":"+to.Branch)))
	}
}

// refuseUnbranched is for a pin that no branch holds.
func refuseUnbranched(pin vcs.Revision, next string) error {
	return refusal.New("its pin, "+pin.Short()+", is on no local branch, so there is none to push", next)
}

// adviseBranch says how to put a pin on a branch: the one that is meant, unless that is taken.
func (t *Tree) adviseBranch(ctx context.Context, pin vcs.Revision) string {
	name, next := "pin-"+pin.Short(), "make one: "
	if meant := t.meantFor(ctx); meant != "" && t.local[meant] == "" {
		name = refusal.Word(meant)
		// The remote may have given up a branch such as release for release/1.0.
		for _, other := range git.Clashing(meant, t.local) {
			next += t.git("branch --move "+refusal.Word(other)+" "+refusal.Word(strings.ReplaceAll(other, "/", "-")+"-"+t.local[other].Short())) + " && "
		}
	}
	if t.at.Revision == pin {
		return next + t.git("switch -c "+name)
	}
	return next + t.git("branch "+name+" "+pin.Short())
}

func (t *Tree) nameFor(topic string) string {
	if t.local[topic] == "" {
		return refusal.Word(topic)
	}
	return t.freeName(topic, "pin")
}

// chooseBranch finds the branch to push a pin on. It prefers the one that is checked out, once Place has had its say,
// and then the one that the work is meant for.
func (t *Tree) chooseBranch(ctx context.Context, pin vcs.Revision) (route Route, err error) {
	meant := t.meantFor(ctx)
	isMeantEnough := vcs.Reaches(ctx, t.repo, t.local[meant], pin)
	if !t.isAway && vcs.Reaches(ctx, t.repo, t.at.Revision, pin) {
		if route.First, err = t.Place(ctx); err != nil && !isMeantEnough {
			return route, err
		}
		if route.First != nil {
			route.To, err = t.repo.DestinationOf(ctx, route.First.Branch, t.at.Revision)
			return route, err
		}
		isMeantEnough = isMeantEnough && (err != nil || t.at.Branch == "")
	}
	if isMeantEnough && (t.guide.Topic() != "" || t.isResolvedFromBranch()) {
		route.To, err = t.repo.DestinationOf(ctx, meant, t.local[meant])
		return route, err
	}
	if t.isKeptOffFollowed(ctx) && vcs.Reaches(ctx, t.repo, t.at.Revision, pin) && t.fitsFollowed(ctx) {
		route.To, err = t.repo.DestinationOf(ctx, t.followed, pin)
		return route, err
	}
	route.To, err = t.repo.Destination(ctx, pin)
	if err != nil || t.guide.Topic() == "" || route.To.Branch == meant || !t.isMainline(ctx, route.To.Branch) {
		return route, err
	}
	for _, branch := range slices.Sorted(maps.Keys(t.local)) {
		if t.local[branch] == pin && !t.isMainline(ctx, branch) {
			route.To, err = t.repo.DestinationOf(ctx, branch, pin)
			break
		}
	}
	return route, err
}

// RouteMerged returns where a pin goes that the merge of a topic has brought to the followed branch here, and
// that theirs, the remote's tip of it, lacks. It reports false for any other pin.
func (g *Guide) RouteMerged(ctx context.Context, c *workspace.Component, repo vcs.Repository, pin, theirs vcs.Revision) (vcs.Destination, bool) {
	if !g.IsOnDefault() || theirs == "" || theirs == pin {
		return vcs.Destination{}, false
	}
	if _, published := g.defaultTips(ctx); published == "" || g.pinAt(ctx, published, c.ID) == pin {
		return vcs.Destination{}, false
	}
	t, _ := g.Tree(ctx, c, repo)
	if t == nil || !vcs.Reaches(ctx, repo, t.local[t.followed], pin) || !vcs.Reaches(ctx, repo, pin, theirs) || !t.isOnTopicBranch(ctx, pin) {
		return vcs.Destination{}, false
	}
	to, err := t.repo.DestinationOf(ctx, t.followed, pin)
	return to, err == nil
}

// isOnTopicBranch tells a topic's work from a commit that was only pushed for review, as a patch is.
func (t *Tree) isOnTopicBranch(ctx context.Context, pin vcs.Revision) bool {
	for _, branches := range []map[string]vcs.Revision{t.local, t.remote} {
		for name, tip := range branches {
			if t.isTopic(name) && !t.isMainline(ctx, name) && vcs.Reaches(ctx, t.repo, tip, pin) {
				return true
			}
		}
	}
	return false
}

// isKeptOffFollowed reports whether the tree is detached only because another worktree has the branch that its work is for.
func (t *Tree) isKeptOffFollowed(ctx context.Context) bool {
	return t.at.Branch == "" && t.followed != "" && t.guide.IsOnDefault() && t.repo.IsCheckedOutElsewhere(ctx, t.followed)
}
