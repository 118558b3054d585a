package pr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/proposal"
)

// A Creation holds the user's choices for Create.
type Creation struct {
	Env
	Title, Body string
	// Base is the root's branch to merge into; "" is its default.
	Base string
	// Draft is for those that are opened, and Ready for those that are drafts.
	Draft, Ready bool
	// Publish pushes the topic, and returns the pushes by path.
	Publish func(map[workspace.ID]proposal.Push) (map[string]vcs.Destination, error)
	// Summarize words the commits behind the pins of a project, between two commits of the root. most limits each list.
	Summarize func(from, to vcs.Revision, project workspace.ID, most int) (string, error)
}

type creator struct {
	*set
	Creation
	// title is for those that are opened.
	title string
}

// Create publishes the topic, and opens or updates a pull request in each repository that has commits of it. With an
// error there is a report too, once anything is pushed.
func Create(ctx context.Context, w *workspace.Workspace, options Creation) (*Report, error) {
	at, err := onTopic(ctx, w, options.Env)
	if err != nil {
		return nil, err
	}
	s, err := readSet(ctx, w, options.Env, at, options.Base)
	if err != nil {
		return nil, err
	}
	defer s.close()
	c := &creator{set: s, Creation: options}
	wanting, err := c.check(ctx)
	if err != nil {
		return nil, err
	}
	c.title = cmp.Or(c.Title, c.usualTitle(ctx))
	pushes, err := c.Publish(c.neededPushes())
	if err != nil {
		return nil, err
	}
	// One at a time, as GitHub asks of requests that write.
	for _, m := range wanting {
		if err := c.openOne(ctx, m, pushes[m.Path]); err != nil {
			return s.report(c.DryRun), c.refuseMidway(m, err)
		}
	}
	for _, m := range s.members {
		if err := c.describe(ctx, m); err != nil {
			return s.report(c.DryRun), c.refuseMidway(m, err)
		}
	}
	c.warnOfDropped()
	return s.report(c.DryRun), nil
}

func (c *creator) neededPushes() map[workspace.ID]proposal.Push {
	needed := map[workspace.ID]proposal.Push{}
	for _, m := range c.members {
		switch {
		case m.landed != "" && m.pr == nil:
		case m.landed != "", m.isOpen() && m.pr.Tip == m.Tip:
			needed[m.ID] = proposal.Push{}
		case m.pr != nil && m.pr.State == forge.Merged:
			needed[m.ID] = proposal.Push{IsNeeded: true, Replaces: m.pr.Tip}
		default:
			needed[m.ID] = proposal.Push{IsNeeded: true}
		}
	}
	return needed
}

// check returns the members that need a pull request, and refuses if any cannot have one.
func (c *creator) check(ctx context.Context) ([]*member, error) {
	wanting := c.unlanded()
	switch root := c.root; {
	case len(wanting) == 0 && root.pr != nil && root.pr.State == forge.Merged:
		return nil, refusal.New(c.at.Branch+" has landed, as "+root.pr.URL, afterLanding(root.Base))
	case len(wanting) == 0:
		return nil, refusal.New(c.at.Branch+" has no commit that "+root.Base+" lacks", "make one: git scmproj commit -m MESSAGE")
	case c.Base != "" && c.Base != root.Base:
		return nil, refusal.New(root.pr.URL+" is for "+root.Base+", and not "+c.Base, "change its base on that page, or leave out --base")
	}
	var reasons []refusal.Reason
	for _, m := range wanting {
		err := m.whyNoRemote
		if m.isOpen() && m.pr.Head.Name == "" && m.pr.Tip != m.Tip {
			err = refusal.New(m.pr.URL+" comes from no branch, so only its author can add to it", "propose yours by itself: git scmproj switch -c BRANCH && git scmproj pr create")
		}
		if err == nil {
			err = m.remote.RequireLogin(ctx)
		}
		if err != nil {
			reasons = append(reasons, refusal.Because(m.Path, err))
		}
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: "nothing was pushed: " + refusal.Count(len(reasons), "pull request") + " cannot be opened", Reasons: reasons}
	}
	return wanting, nil
}

// openOne gives a member an open pull request for the branch that was pushed. pushed is zero if it has that already.
func (c *creator) openOne(ctx context.Context, m *member, pushed vcs.Destination) (err error) {
	if pushed.URL == "" {
		return nil
	}
	head, isThere := headAt(c.hosts, m.remote, pushed.URL, pushed.Target)
	switch {
	case m.isOpen() && (sameHead(m.pr.Head, head) || m.pr.Tip == m.Tip):
		if sameHead(m.pr.Head, head) {
			m.pr.Tip = pushed.Tip
		}
		return nil
	case !isThere:
		return refusal.New("it is pushed to "+pushed.URL+", which is not on "+m.remote.Site, "push to a fork there: git scmproj pr create --remote NAME")
	case sameHead(head, forge.Branch{Repository: m.remote.Repository, Name: m.Base}):
		// The topic has pointed the component at a branch of its own, and the push has put the pin there.
		m.pr, m.landed = nil, m.Tip
		return nil
	}
	earlier := m.pr
	if m.pr, err = m.remote.Find(ctx, head, false); errors.Is(err, forge.ErrNoPullRequest) {
		err = c.propose(ctx, m, head)
	}
	if err == nil && earlier != nil && earlier.State == forge.Open && earlier.Number != m.pr.Number {
		c.w.Warn(m.Path + ": " + earlier.URL + " is from another branch, and is no longer linked")
	}
	return err
}

func (c *creator) propose(ctx context.Context, m *member, head forge.Branch) (err error) {
	asked := forge.Proposal{Head: head, Base: m.Base, Title: c.title, IsDraft: c.Draft}
	if c.DryRun {
		m.pr = &forge.PullRequest{State: forge.Open, Title: asked.Title, IsDraft: c.Draft, Head: head, Tip: m.Tip, Base: m.Base}
		m.actions = append(m.actions, Opened)
		return nil
	}
	m.pr = nil
	ours, err := c.ourText(m)
	if err != nil {
		return err
	}
	asked.Body = description{above: c.Body}.with(record{Numbers: c.numbers(), Title: digest(c.Title), Body: digest(c.Body)}, ours)
	if m.pr, err = m.remote.Create(ctx, asked); err != nil {
		// A request that was repeated is refused for the pull request that it made the first time.
		if m.pr, _ = m.remote.Find(ctx, head, false); m.pr == nil {
			return err
		}
	}
	m.actions = append(m.actions, Opened)
	return nil
}

// usualTitle is that of a pull request that the topic has already, or else the subject of its first commit.
func (c *creator) usualTitle(ctx context.Context) string {
	for _, m := range slices.Backward(c.members) {
		if m.isOpen() {
			return m.pr.Title
		}
	}
	for _, m := range slices.Backward(c.unlanded()) {
		if commits, _ := m.Repo.Log(ctx, m.Tip, m.BaseTip); len(commits) > 0 && commits[len(commits)-1].Subject != "" {
			const longest = 240
			subject := []rune(commits[len(commits)-1].Subject)
			return string(subject[:min(len(subject), longest)])
		}
	}
	return c.at.Branch
}

func (c *creator) refuseMidway(m *member, err error) error {
	return &refusal.Error{
		Summary: "the topic is published, but not all its pull requests are in place", Reasons: []refusal.Reason{refusal.Because(m.Path, err)},
		Next: "Running the same command again does what is left.",
	}
}

// warnOfDropped points out the pull requests of components whose pins the topic no longer moves.
func (c *creator) warnOfDropped() {
	if !c.root.isOpen() || slices.Contains(c.root.actions, Opened) {
		return
	}
	now := c.numbers()
	for _, key := range slices.Sorted(maps.Keys(c.links.Numbers)) {
		if now[key] == 0 {
			c.w.Warn(fmt.Sprintf("the topic no longer needs pull request %d of %s, which is left as it is", c.links.Numbers[key], key))
		}
	}
}
