package publish

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// readName makes the pin stand for what a checkout goes by instead of the snapshot: a revision in
// project.cfg or, with no pin, the branch.
func (a *pinAsker) readName(ctx context.Context, pin *AskedPin) {
	c := pin.component
	var name string
	switch {
	case c.WantedBy == workspace.ByConfig && vcs.Revision(c.Wanted).IsGit():
		pin.Pin = vcs.Revision(c.Wanted)
	case c.WantedBy == workspace.ByConfig:
		name = c.Wanted
	case c.Pin == "" && !c.Source.BranchOptional && !c.Config.LocalBranch:
		name = c.Source.Branch
	}
	if name == "" {
		return
	}
	repos := a.revisions.Repos(c.ID)
	if len(repos) == 0 {
		return
	}
	repo, isGit := git.From(repos[0])
	if !isGit {
		return
	}
	switch commit, err := repo.Resolve(ctx, name); {
	case err != nil:
	case repo.IsOwnName(ctx, c.Source.URL, name):
		pin.Pin, pin.ownName = commit, name
	case strings.HasPrefix(string(commit), strings.ToLower(name)):
		pin.Pin = commit
	}
}

// askName clears ownName if the remote has that too. Others then get what it names there.
func (pin *AskedPin) askName(ctx context.Context) error {
	repo, _ := git.From(pin.repo)
	theirs, err := repo.AskName(ctx, pin.component.Source.URL, pin.ownName)
	if theirs != "" {
		pin.Pin, pin.ownName = theirs, ""
	}
	return err
}

// refuseOwnName leaves the push to the user, since a tag is a release of that component.
func (p *publisher) refuseOwnName(ctx context.Context, pin *AskedPin) error {
	return refusal.New("the project asks for "+pin.ownName+", which is no branch or tag of "+pin.component.Source.URL,
		"push it: "+vcs.CommandIn(pin.repo.Kind(), p.w.FromCwd(pin.Path), "push "+git.OriginWord(ctx, pin.repo)+" "+refusal.Word(pin.ownName)))
}

// takeUnpinnedWork has publish push the user's commits in a component to which its manifest gives no pin.
func (a *pinAsker) takeUnpinnedWork(ctx context.Context, pin *AskedPin) {
	today := a.revisions.Today(pin.component.ID)
	if a.onlyAsks || today == nil || today.Repo == nil || !today.Floats() {
		return
	}
	at, _ := today.Repo.Position(ctx)
	unpublished, _ := today.Repo.Unpublished(ctx, at.Revision)
	if unpublished > 0 || isAheadOnFollowed(ctx, today, at) {
		pin.Pin, pin.ownName = at.Revision, ""
	}
}

// isAheadOnFollowed reports whether the branch that a component follows has more here than on its remote, as
// after the merge of a topic that is published.
func isAheadOnFollowed(ctx context.Context, c *workspace.Component, at vcs.Position) bool {
	repo, isGit := git.From(c.Repo)
	if !isGit || at.Branch == "" {
		return false
	}
	followed, _, _ := repo.FollowedBranch(ctx, c.Source)
	return at.Branch == followed && !vcs.Reaches(ctx, repo, repo.LastSeen(ctx, c.Source), at.Revision)
}
