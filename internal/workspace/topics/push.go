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
	if route, err = t.carrier(ctx, pin); errors.Is(err, vcs.ErrNoBranch) {
		return route, refuseUnbranched(pin, t.adviseBranch(ctx, pin))
	} else if err != nil {
		return route, err
	}
	to := route.To
	target := strings.TrimPrefix(to.Name, to.Remote+"/")
	if !t.isMainline(ctx, target) {
		return route, nil
	}
	meant, topic := t.MeantFor(ctx), t.guide.Topic()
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
	name := "pin-" + pin.Short()
	if meant := t.MeantFor(ctx); meant != "" && t.local[meant] == "" {
		name = refusal.Word(meant)
	}
	if t.at.Revision == pin {
		return "make one: " + t.git("switch -c "+name)
	}
	return "make one: " + t.git("branch "+name+" "+pin.Short())
}

func (t *Tree) nameFor(topic string) string {
	if t.local[topic] == "" {
		return refusal.Word(topic)
	}
	return t.freeName(topic, "pin")
}

// carrier prefers the branch that is checked out, once that is the right one, and then the one that is meant.
func (t *Tree) carrier(ctx context.Context, pin vcs.Revision) (route Route, err error) {
	meant := t.MeantFor(ctx)
	isMeantEnough := t.holds(ctx, t.local[meant], pin)
	if !t.isAway && t.holds(ctx, t.at.Revision, pin) {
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

// withoutTopics returns how much of a branch may be pushed to a mainline: all of it or, if another topic's
// commits were made on it with plain git, only the pin. It refuses a pin that is built on those.
func (t *Tree) withoutTopics(ctx context.Context, to vcs.Destination, target string, pin vcs.Revision) (vcs.Revision, error) {
	root := t.guide.root()
	if root.repo == nil {
		return to.Tip, nil
	}
	branches, err := root.repo.Branches(ctx, vcs.Source{})
	if err != nil || len(branches.Local) < 2 {
		return to.Tip, err
	}
	made, err := t.repo.FirstParents(ctx, to.Tip, t.remote[target])
	tip := to.Tip
	for _, topic := range slices.Sorted(maps.Keys(branches.Local)) {
		first, last := t.workOf(ctx, topic, branches.Local[topic], target, made)
		switch {
		case last == "" || last == pin:
		case t.holds(ctx, pin, first):
			return "", t.refuseRider(ctx, topic, to, target, first, last)
		default:
			tip = pin
		}
	}
	return tip, err
}

// workOf returns the oldest and the newest of the commits in made, which lists them newest first, that are
// pinned by a topic of the root which is not merged here.
func (t *Tree) workOf(ctx context.Context, topic string, tip vcs.Revision, target string, made []vcs.Revision) (first, last vcs.Revision) {
	g, root := t.guide, t.guide.root()
	if topic == root.mainline || topic == root.at.Branch || topic == target {
		return "", ""
	}
	theirs := g.listedAt(ctx, tip, t.c.ID)
	if theirs == nil {
		return "", ""
	}
	// The topic may have gone on, on a branch of its own, from commits that it left here.
	last, _ = t.repo.ForkPoint(ctx, theirs.Pin, made[:min(len(made), 1)]...)
	newest := slices.Index(made, last)
	if newest < 0 {
		return "", ""
	}
	fork, _ := root.repo.ForkPoint(ctx, tip, root.at.Revision)
	_, published := g.defaultTips(ctx)
	ours := []vcs.Revision{g.pinAt(ctx, fork, t.c.ID), g.pinAt(ctx, published, t.c.ID)}
	for _, commit := range made[newest:] {
		if !slices.ContainsFunc(ours, func(pin vcs.Revision) bool { return t.holds(ctx, pin, commit) }) {
			first = commit
		}
	}
	if first == "" || t.wasPinnedHere(ctx, last) {
		return "", ""
	}
	if followed, _ := t.followedBy(ctx, theirs); followed != t.followed && followed != "" {
		// A release branch's fixes are merged forward on purpose.
		return "", ""
	}
	return first, last
}

// wasPinnedHere reports whether one of the root's unpublished commits pins exactly revision, as one does
// that squashes a topic.
func (t *Tree) wasPinnedHere(ctx context.Context, revision vcs.Revision) bool {
	root := t.guide.root()
	outgoing, _ := root.repo.Outgoing(ctx, root.at.Revision)
	return slices.ContainsFunc(outgoing, func(commit vcs.Commit) bool { return t.guide.pinAt(ctx, commit.Revision, t.c.ID) == revision })
}

func (t *Tree) refuseRider(ctx context.Context, topic string, to vcs.Destination, target string, first, last vcs.Revision) error {
	rebase := t.git("rebase --autostash --onto " + first.Short() + "~1 " + last.Short() + " " + refusal.Word(to.Branch))
	if !t.holds(ctx, t.local[topic], last) {
		rebase = t.git("branch "+t.nameFor(topic)+" "+last.Short()) + " && " + rebase
	}
	return refusal.New("its pin is built on "+last.Short()+", which is work of the topic "+topic+" and would go to "+to.Name+" with it",
		"take that out: "+rebase+" && git scmproj commit -m MESSAGE"+
			"\nor, if it is ready for "+target+": "+t.git("push "+refusal.Word(to.Remote)+" "+refusal.Word(to.Branch+":"+target)))
}
