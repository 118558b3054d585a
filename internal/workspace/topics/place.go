package topics

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// A Placement puts a component on the branch that its work is meant for. It is also the report of that.
type Placement struct {
	Path   string `json:"path"`
	Branch string `json:"branch"`
	// From is the branch that it was on, and empty for a detached HEAD.
	From string `json:"from"`
	// Notes say what else became of the branches.
	Notes  []string     `json:"notes,omitempty"`
	Change vcs.Rebranch `json:"-"`
}

// Place returns the change of branch that must come before the component's work is committed or pushed, or
// nil if it is where it belongs. It refuses if the branch that it needs cannot be had.
func (t *Tree) Place(ctx context.Context) (*Placement, error) {
	current, meant, topic := t.at.Branch, t.meantFor(ctx), t.guide.Topic()
	// A rebase or a bisect has detached HEAD for its own ends.
	if underway := t.repo.Underway(ctx); current == meant || meant == "" || underway != "" && underway != "merge" {
		return nil, nil //nolint:nilnil // staying is no failure
	}
	stale := t.staleBranchAtHead(ctx)
	// The other tools leave every tree detached.
	isAstray := t.isResolvedFromBranch() && (current == "" || current == t.remoteDefault) || current == "" && t.c.Project.Kind != workspace.MetaFiles
	if topic != "" {
		isAstray = current == "" || t.isMainline(ctx, current) || current != topic && t.isTopic(current)
	}
	switch {
	case stale == "" && !isAstray:
	case meant == topic, t.fitsFollowed(ctx):
		return t.placeOn(ctx, meant)
	case topic != "" && current != topic:
		// Its history is another branch's, and must not come along into the followed one.
		return t.placeOn(ctx, topic)
	case stale != "":
		return nil, refusal.New(fmt.Sprintf("its branch %s has landed on %s as other commits", stale, meant),
			"go to those first; your changes come along: git scmproj update --landed "+t.word()+
				"\nor go to the tip: git scmproj update "+t.word())
	}
	return nil, nil //nolint:nilnil // staying is no failure
}

// staleBranchAtHead returns the landed topic's branch that the tree is on, or "". A checkout leaves a tree
// detached at one that was squashed, so that counts too.
func (t *Tree) staleBranchAtHead(ctx context.Context) string {
	for _, branch := range slices.Sorted(maps.Keys(t.local)) {
		isLeft := t.at.Branch == "" && t.guide.IsOnDefault() && t.local[branch] == t.at.Revision
		if (isLeft || branch == t.at.Branch) && t.isStale(ctx, branch) {
			return branch
		}
	}
	if t.isTopic(t.at.Branch) && t.hasOutgrownTopic(ctx) {
		return t.at.Branch
	}
	return ""
}

// fitsFollowed reports whether all that HEAD would add to the followed branch is the user's new commits.
func (t *Tree) fitsFollowed(ctx context.Context) bool {
	fits := func() bool {
		beyond, err := t.repo.Log(ctx, t.at.Revision, t.followedTip)
		unpublished, _ := t.repo.Unpublished(ctx, t.at.Revision)
		return err == nil && len(beyond) == unpublished && (unpublished == 0 || !t.isKnownToHaveLanded(ctx, t.at.Revision))
	}
	return t.followedTip != "" && fits() || t.refresh(ctx) && fits() || t.followedTip == ""
}

func (t *Tree) placeOn(ctx context.Context, branch string) (*Placement, error) {
	if err := t.repo.CheckBranch(ctx, branch); err != nil {
		return nil, refusal.New(err.Error(), "give the work a branch of another name: "+t.startOwnBranch(branch))
	}
	head, was := t.at.Revision, t.local[branch]
	p := &Placement{Path: relpath.Between(t.guide.w.Dir, t.repo.Dir()), Branch: branch, From: t.at.Branch, Change: vcs.Rebranch{From: t.at, To: branch, ToWas: was}}
	switch {
	case was == "" || was == head:
	case branch == t.followed && (vcs.Reaches(ctx, t.repo, head, was) || vcs.Reaches(ctx, t.repo, t.followedTip, was)):
	case vcs.Reaches(ctx, t.repo, head, was):
		p.Notes = append(p.Notes, "its branch "+branch+" was behind, at "+was.Short())
	case branch != t.followed && t.HasLanded(ctx, was):
		p.Notes = append(p.Notes, "its earlier branch "+branch+", at "+was.Short()+", has landed, and starts anew")
	default:
		return nil, t.refuseToMove(ctx, branch)
	}
	if theirs := t.remote[branch]; branch != t.followed && theirs != "" && !vcs.Reaches(ctx, t.repo, head, theirs) && !t.isKnownToHaveLanded(ctx, theirs) {
		p.Notes = append(p.Notes, "its remote's branch "+branch+" has commits that yours lacks, up to "+theirs.Short()+
			"\nto bring them in: "+t.git("merge "+theirs.Short()))
	}
	if !t.isMainline(ctx, t.at.Branch) {
		return p, nil
	}
	if base := t.mainlineEnd(ctx); base != "" && base != head {
		taken, _ := t.repo.Log(ctx, head, base)
		p.Change.BackTo = base
		p.Notes = append(p.Notes, fmt.Sprintf("it takes your %s along, and %s goes back to %s", refusal.Count(len(taken), "commit"), t.at.Branch, base.Short()))
	}
	return p, nil
}

// mainlineEnd returns the newest commit of HEAD that belongs on the mainline which the tree is on: its
// remote has it there, or the root's default branch pins it. Left on the mainline, the commits after it
// would go out with the next push of that.
func (t *Tree) mainlineEnd(ctx context.Context) vcs.Revision {
	var pinned vcs.Revision
	if t.guide.Topic() != "" {
		local, remote := t.guide.defaultTips(ctx)
		pinned = t.guide.pinAt(ctx, cmp.Or(local, remote), t.c.ID)
	}
	base, _ := t.repo.ForkPoint(ctx, t.at.Revision, t.remote[t.at.Branch], pinned)
	if base == "" || t.isPublished(ctx, t.at.Revision) && t.remote[t.guide.Topic()] == "" {
		// A pin that came by its id can be ahead of a branch that was not fetched.
		return ""
	}
	return base
}

func (t *Tree) refuseToMove(ctx context.Context, branch string) error {
	own, _ := t.repo.Log(ctx, t.local[branch], t.at.Revision)
	next := "continue there: " + t.git("switch "+refusal.Word(branch))
	if !vcs.Reaches(ctx, t.repo, t.local[branch], t.at.Revision) {
		next = "bring its commits in: " + t.git("merge --autostash "+t.local[branch].Short())
	}
	return refusal.New("its work belongs on the branch "+branch+", which has "+refusal.Count(len(own), "commit")+" that HEAD lacks",
		next+"\nor keep that branch under another name: "+t.git("branch --move "+refusal.Word(branch)+" "+t.freeName(branch, "old")))
}

func (t *Tree) startOwnBranch(like string) string {
	return t.git("switch -c " + t.freeName(strings.ReplaceAll(like, "/", "-"), "work"))
}

// freeName returns, as a word for the shell, a name that no branch has.
func (t *Tree) freeName(like, suffix string) string {
	name := like + "-" + suffix
	for n := 2; t.local[name] != "" || t.remote[name] != ""; n++ {
		name = fmt.Sprintf("%s-%s-%d", like, suffix, n)
	}
	return refusal.Word(name)
}

// dir is the path to the tree from where the user is.
func (t *Tree) dir() string { return relpath.Between(t.guide.w.Cwd, t.repo.Dir()) }

func (t *Tree) word() string { return refusal.Word(t.dir()) }

func (t *Tree) git(args string) string { return vcs.CommandIn(t.repo.Kind(), t.dir(), args) }
