package topics

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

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
		case vcs.Reaches(ctx, t.repo, pin, first):
			return "", t.refuseOtherTopic(ctx, topic, to, target, first, last)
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
		if !slices.ContainsFunc(ours, func(pin vcs.Revision) bool { return vcs.Reaches(ctx, t.repo, pin, commit) }) {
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

func (t *Tree) refuseOtherTopic(ctx context.Context, topic string, to vcs.Destination, target string, first, last vcs.Revision) error {
	rebase := t.git("rebase --autostash --onto " + first.Short() + "~1 " + last.Short() + " " + refusal.Word(to.Branch))
	if !vcs.Reaches(ctx, t.repo, t.local[topic], last) {
		rebase = t.git("branch "+t.nameFor(topic)+" "+last.Short()) + " && " + rebase
	}
	return refusal.New("its pin is built on "+last.Short()+", which is work of the topic "+topic+" and would go to "+to.Name+" with it",
		"take that out: "+rebase+" && git scmproj commit -m MESSAGE"+
			"\nor, if it is ready for "+target+": "+t.git("push "+refusal.Word(to.Remote)+" "+refusal.Word(to.Branch+":"+target)))
}
