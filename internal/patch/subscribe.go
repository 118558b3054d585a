package patch

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// A Subscribed is one component's subscription.
type Subscribed struct {
	Subject
	*subscription.Subscription
}

// Subscriptions is the result of a command on them.
type Subscriptions struct {
	DryRun        bool                `json:"dryRun"`
	Subscriptions []Subscribed        `json:"subscriptions"`
	Files         []engine.FileChange `json:"files"`
}

// Subscriptions lists them all. It uses no network.
func (s *Session) Subscriptions(ctx context.Context) (*Subscriptions, error) {
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	all := &Subscriptions{Subscriptions: []Subscribed{}, Files: []engine.FileChange{}}
	if s.clone != nil {
		own, err := subscription.ReadOwn(s.clone.Repo.ControlDir())
		if err != nil {
			return nil, err
		}
		if own.Maintain {
			all.add(subjectOf(s.clone), *own)
		}
	}
	for _, c := range s.survey.Components {
		if found := s.subscriptions[c.Project][c.Name]; found != nil {
			all.add(subjectOf(c), *found)
		}
	}
	return all, nil
}

func (all *Subscriptions) add(subject Subject, shown subscription.Subscription) {
	shown.Branches, shown.Remote = append([]string{}, shown.Branches...), repourl.Mask(shown.Remote)
	all.Subscriptions = append(all.Subscriptions, Subscribed{Subject: subject, Subscription: &shown})
}

// Subscribe adds branches to a component's subscription, and lets change set the rest.
func (s *Session) Subscribe(ctx context.Context, word string, branches []string, change func(*subscription.Subscription)) (*Subscriptions, error) {
	c, err := s.oneToChange(ctx, word)
	if err != nil {
		return nil, err
	}
	if c.isClone() && len(branches) > 0 {
		return nil, refusal.New("only a component subscribes to branches, and "+c.label()+" is the library's own clone",
			"to merge one here: "+c.git("pull --no-rebase", c.originWord(ctx), branches[0]))
	}
	wanted := *c.subscription
	wanted.Branches = slices.Clone(wanted.Branches)
	if change(&wanted); wanted.Remote != c.subscription.Remote {
		if wanted.Remote, err = c.fork(ctx, wanted.Remote); err != nil {
			return nil, err
		}
	}
	if err := c.checkBranches(ctx, branches); err != nil {
		return nil, err
	}
	for _, branch := range branches {
		if !slices.Contains(wanted.Branches, branch) {
			wanted.Branches = append(wanted.Branches, branch)
		}
	}
	done, err := c.store(ctx, &wanted)
	if err != nil {
		return nil, err
	}
	done.add(c.subject(), wanted)
	return done, nil
}

func (c *component) store(ctx context.Context, wanted *subscription.Subscription) (*Subscriptions, error) {
	switch {
	case c.isClone() && !wanted.Maintain:
		return nil, refusal.New("in the library's own clone, a subscription needs --maintain", "add that; or, to end one: "+c.command("unsubscribe"))
	case c.isClone():
		return c.subscribeClone(wanted)
	case len(wanted.Branches) == 0 && !wanted.Maintain:
		return nil, refusal.New("a subscription needs a branch, or --maintain", c.command("subscribe", "BRANCH"))
	}
	return c.session.editLocal(ctx, c.Project, func(local *meta.Editor) error { return wanted.Write(local, c.Name, c.subscription) })
}

// checkBranches catches a misspelt branch now, not at each pull. Under --offline it cannot.
func (c *component) checkBranches(ctx context.Context, branches []string) error {
	if len(branches) == 0 {
		return nil
	}
	if err := c.open(ctx, library.Options{Wanted: branches}); err != nil || c.lib.Stale {
		return err
	}
	for _, branch := range branches {
		if _, err := c.branchTip(branch); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) editLocal(ctx context.Context, project *workspace.Project, edit func(*meta.Editor) error) (*Subscriptions, error) {
	w, file := s.Workspace, localPath(project)
	local, err := w.EditFile(ctx, file)
	if err != nil {
		return nil, err
	}
	if project.Local == nil && len(local.Bytes()) > 0 {
		return nil, refusal.New(w.FromCwd(file)+" is versioned, and so cannot hold your subscription",
			"take it out of the repository first: "+vcs.UntrackCommand(meta.Git, w.FromCwd(project.Path), meta.LocalPath))
	}
	if err := edit(local); err != nil {
		return nil, err
	}
	files := map[string][]byte{file: append([]byte{}, local.Bytes()...)}
	result, err := w.Run(ctx, engine.Request{DryRun: s.DryRun, FilesOnly: true, Files: files})
	if err != nil {
		return nil, err
	}
	return &Subscriptions{DryRun: s.DryRun, Subscriptions: []Subscribed{}, Files: result.Files}, nil
}
