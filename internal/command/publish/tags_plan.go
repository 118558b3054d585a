package publish

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/tagging"
	"github.com/scmproj/git-scmproj/meta"
)

// A tagPlanner decides which tags go where.
type tagPlanner struct {
	*publisher
	root *git.Repository
	// theirs holds the tags of each remote that was asked, by its URL.
	theirs  parallel.Memo[string, map[string]vcs.Revision]
	reasons []refusal.Reason
}

func (t *tagPlanner) refuse(path, name string, err error) {
	reason := refusal.Because(path, err)
	reason.Problem = "tag " + name + ": " + reason.Problem
	t.reasons = append(t.reasons, reason)
}

func (t *tagPlanner) keep(path, name, why string) {
	t.report.KeptTags = append(t.report.KeptTags, KeptTag{Path: path, Tag: name, Why: why})
}

func (t *tagPlanner) planAll(ctx context.Context) (plans []*tagPlan, _ error) {
	tags, err := t.root.Tags(ctx)
	if len(tags) == 0 || err != nil {
		return nil, err
	}
	self := t.guide.Subproject()
	if why := t.whyNoPush(ctx, self); why != "" {
		for _, name := range slices.Sorted(maps.Keys(tags)) {
			if !t.root.IsPublishedAs(name, tags[name]) {
				t.keep(t.w.RepoPath, name, why)
			}
		}
		return nil, nil
	}
	route := &plannedPush{path: t.w.RepoPath, repo: t.root}
	theirs, err := t.routeTag(ctx, route, self, true)
	if err != nil {
		return nil, workspace.RootRefusal(t.w, "no tag was pushed", err)
	}
	for _, name := range slices.Sorted(maps.Keys(tags)) {
		s := *route
		s.tag, s.object = name, tags[name]
		s.to.Tip, err = t.root.TagTarget(ctx, name)
		switch {
		case err != nil && theirs[name] == "":
			t.keep(s.path, name, "it names no commit")
		case err != nil:
		case theirs[name] == "" || theirs[name] == s.to.Tip && t.mayBeUnfinished(ctx, name):
			plans = append(plans, t.plan(ctx, &s, theirs[name] == ""))
		case theirs[name] != s.to.Tip && !t.root.IsPublishedAs(name, s.object):
			t.refuse(s.path, name, refuseMove(&s, theirs[name], "delete yours, and then choose another name: git scmproj tag -d "+refusal.Word(name)+" --all"))
		}
	}
	if err := context.Cause(ctx); err != nil || len(t.reasons) == 0 {
		return plans, err
	}
	return nil, &refusal.Error{Summary: "no tag was pushed", Reasons: t.reasons}
}

func refuseMove(s *plannedPush, theirs vcs.Revision, next string) error {
	return refusal.New(s.to.Name+" has it at "+theirs.Short()+", and yours is at "+s.to.Tip.Short(), next)
}

// mayBeUnfinished reports whether a component has a tag of that name left to push, as after a plain git push in the root.
func (t *tagPlanner) mayBeUnfinished(ctx context.Context, name string) bool {
	return slices.ContainsFunc(t.survey.Components, func(c *workspace.Component) bool {
		repo, isGit := git.From(c.Repo)
		if !isGit {
			return false
		}
		object, _ := repo.TagObject(ctx, name)
		return object != "" && !repo.IsPublishedAs(name, object) && t.whyNoPush(ctx, c) == ""
	})
}

// whyNoPush returns "" unless the project keeps pushes from the component, which may be nil.
func (t *tagPlanner) whyNoPush(ctx context.Context, c *workspace.Component) string {
	if c == nil {
		return ""
	}
	today := t.onDisk(c)
	if c.Carries() || today.Carries() {
		return "it carries patches"
	}
	if remotes, _ := t.w.RemotesOf(ctx, today); remotes.Push == meta.NoPushes {
		return "it has " + meta.PushURLKey + " = " + meta.NoPushes
	}
	return ""
}

// routeTag chooses the remote, and returns the tags that it has. byBranch takes the remote of the branch that is checked out.
func (t *tagPlanner) routeTag(ctx context.Context, s *plannedPush, c *workspace.Component, byBranch bool) (map[string]vcs.Revision, error) {
	name := t.w.ID.Name()
	if c != nil {
		name = c.Name
	}
	if err := t.useNamedRemote(ctx, s, name); err != nil {
		return nil, err
	}
	repo, _ := git.From(s.repo)
	var at vcs.Position
	if byBranch {
		at, _ = repo.Position(ctx)
	}
	to, err := repo.DestinationOf(ctx, at.Branch, s.to.Tip)
	if err != nil {
		return nil, err
	}
	s.to = vcs.Destination{Tip: to.Tip, Remote: to.Remote, URL: to.URL, Name: to.Remote}
	if err := t.applyPushURL(ctx, s, c); err != nil {
		return nil, err
	}
	theirs, err := t.theirs.Get(s.to.URL, func() (map[string]vcs.Revision, error) { return repo.TagsAt(ctx, s.to) })
	return theirs, explainRemoteFailure(err)
}

// plan adds to t.reasons what keeps the tag from being pushed.
func (t *tagPlanner) plan(ctx context.Context, root *plannedPush, isLacking bool) *tagPlan {
	plan := &tagPlan{name: root.tag}
	var err error
	if plan.components, err = t.planComponents(ctx, root); err == nil && (isLacking || len(plan.components) > 0) {
		allowForks(plan.components, root, t.Remote)
		err = t.checkPins(ctx, root, plan.components)
	}
	if err == nil && isLacking {
		plan.root, err = root, t.checkRoot(ctx, root)
	}
	if err != nil {
		t.refuse(root.path, root.tag, err)
	}
	return plan
}

// planComponents returns the pushes of the tags that are at the pins of the root's tag, and that their remotes lack.
func (t *tagPlanner) planComponents(ctx context.Context, root *plannedPush) (pushes []*plannedPush, _ error) {
	name := root.tag
	targets, err := tagging.Finder{Workspace: t.w, Revisions: t.revisions}.Targets(ctx, root.to.Tip)
	if err != nil {
		return nil, err
	}
	var tagged []*plannedPush
	for _, target := range targets {
		repo, _ := target.Git()
		if repo == nil {
			continue
		}
		path, object := target.Today.Path, target.Tagged(ctx, name)
		if object == "" {
			if other, _ := repo.TagObject(ctx, name); other != "" && !repo.IsPublishedAs(name, other) {
				t.keep(path, name, "it is not at the pin")
			}
		} else if why := t.whyNoPush(ctx, target.Component); why != "" {
			t.keep(path, name, why)
		} else {
			pin := &AskedPin{Name: target.Name, Path: path, Pin: target.Commit, component: target.Component, repo: repo, depth: target.Depth}
			tagged = append(tagged, &plannedPush{path: path, repo: repo, pin: pin, tag: name, object: object, to: vcs.Destination{Tip: target.Commit}})
		}
	}
	theirs := workspace.AskRemotes(ctx, t.w, tagged, func(s *plannedPush) string { return s.path }, func(s *plannedPush) vcs.Revision {
		var tags map[string]vcs.Revision
		tags, s.err = t.routeTag(ctx, s, s.pin.component, root.isFork)
		return tags[name]
	})
	// A repository has one tag of a name, however many components come from it.
	takenBy := map[string]string{repourl.Identity(root.to.URL): root.path}
	for i, s := range tagged {
		remote := repourl.Identity(s.to.URL)
		switch other := takenBy[remote]; {
		case s.err != nil:
			t.refuse(s.path, name, s.err)
		case other != "":
			t.keep(s.path, name, "its remote gets that of "+other)
			continue
		case theirs[i] == "":
			pushes = append(pushes, s)
		case theirs[i] != s.to.Tip:
			t.refuse(s.path, name, refuseMove(s, theirs[i], "to continue without yours: "+vcs.At(t.w.FromCwd(s.path), "git tag -d "+refusal.Word(name))))
		}
		takenBy[remote] = s.path
	}
	return pushes, nil
}
