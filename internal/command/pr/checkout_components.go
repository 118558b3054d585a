package pr

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/hosts"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// A head is a repository's pull request, to which its new branch is to push.
type head struct {
	path, url string
	remote    *hosts.Remote
	pr        *forge.PullRequest
}

// linkedTip downloads a component's own pull request.
func (c *reviewer) linkedTip(ctx context.Context, component *workspace.Component, repo vcs.Repository) (vcs.Revision, error) {
	number := c.links.Numbers[keyOf(c.w.ID, component.ID)]
	address, isKnown := c.env.Hosts.Locate(component.Source.URL)
	if number == 0 || !isKnown || repo == nil {
		return "", forge.ErrNoPullRequest
	}
	return repo.Fetch(ctx, component.Source, address.HeadRef(number))
}

// linked returns the open pull request of a component. Without it the component is only at its pin.
func (c *reviewer) linked(ctx context.Context, component *workspace.Component) (found head, isOpen bool) {
	number := c.links.Numbers[keyOf(c.w.ID, component.ID)]
	if number == 0 {
		return found, false
	}
	found = head{path: component.Path, url: component.Source.URL}
	var err error
	if found.remote, err = c.env.Hosts.Open(ctx, found.url); err == nil {
		found.pr, err = found.remote.Get(ctx, number)
	}
	return found, err == nil && found.pr.State == forge.Open
}

// target gives a component that has a pull request the root's branch, and has that follow a forced push.
func (c *reviewer) target(ctx context.Context, component *workspace.Component, branch string) (target engine.Target) {
	linked, isOpen := c.linked(ctx, component)
	if !isOpen || !component.Floats() && (component.WantedBy != workspace.BySnapshot || linked.pr.Tip != component.Pin) {
		return target
	}
	tree, _ := c.w.OpenRepo(component.Dir)
	repo, isThere := git.From(tree)
	if component.Floats() {
		if !isThere || fetchTip(ctx, repo, component.Source, linked.remote.Address, linked.pr) != nil {
			c.w.Warn(component.Path + ": it has no pin, and its pull request could not be fetched\nonce it is checked out, run this command again")
			return target
		}
		target = engine.Target{Revision: string(linked.pr.Tip), Personal: true}
	}
	if isThere {
		if target.Basis.Tip, _ = repo.OwnBranch(ctx, branch); branch == linked.pr.Base || !isAllPublished(ctx, repo, target.Basis.Tip) {
			target.Basis.Tip = ""
			return target
		}
		target.Basis.At, _ = repo.Position(ctx)
	}
	if target.Branch = branch; target.Basis.Tip == "" {
		c.noting.Lock()
		defer c.noting.Unlock()
		c.heads = append(c.heads, linked)
	}
	return target
}

func isAllPublished(ctx context.Context, repo *git.Repository, tip vcs.Revision) bool {
	own, err := repo.NeverPublished(ctx, tip)
	return len(own) == 0 && err == nil
}

// pointPushes makes each new branch pull from its pull request, and push to that one's head.
func (c *reviewer) pointPushes(ctx context.Context, branch string) error {
	var steps []journal.Step
	for _, h := range c.heads {
		tree, err := c.w.OpenRepo(relpath.OnDisk(c.w.Dir, h.path))
		if err != nil {
			return err
		}
		repo, isGit := git.From(tree)
		if !isGit {
			continue
		}
		for _, now := range h.settings(repo.OriginName(ctx), branch) {
			was, err := repo.Section(ctx, now.Name, now.Subsection)
			if err != nil {
				return err
			}
			if now.Name == "remote" {
				now.Keys = slices.Compact(slices.Concat(was.Keys, now.Keys))
			}
			steps = append(steps, gitstep.ReplaceSection(c.w.Place(h.path), was, now)...)
		}
	}
	return c.w.Change(ctx, gitstep.InTurns(steps)...)
}

// settings never makes a fork the upstream, as relative URLs would then start there.
func (h head) settings(origin, branch string) []git.Section {
	theirs := h.pr.Head
	tracking := git.TrackingSection(origin, branch)
	if theirs.Name == branch && theirs.IsIn(h.remote.Repository) && h.pr.State == forge.Open {
		return []git.Section{tracking}
	}
	tracking.Keys = []git.SectionKey{{Key: "remote", Value: origin}, {Key: "merge", Value: h.remote.HeadRef(h.pr.Number)}}
	url := h.remote.Beside(repourl.WithoutSecret(h.url), theirs.Repository)
	if theirs.Repository == "" || !git.IsRemoteName(theirs.Name) || vet.URL(url) != nil {
		return []git.Section{tracking}
	}
	if tracking.Keys = append(tracking.Keys, git.SectionKey{Key: "pushremote", Value: url}); theirs.Name == branch {
		return []git.Section{tracking}
	}
	renaming := git.SectionKey{Key: "push", Value: "refs/heads/" + branch + ":refs/heads/" + theirs.Name}
	return []git.Section{tracking, {Name: "remote", Subsection: url, Keys: []git.SectionKey{renaming}}}
}
