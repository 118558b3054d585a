package proposal

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Reader reads proposals.
type Reader struct {
	Workspace *workspace.Workspace
	Revisions *workspace.RevisionReader
	// Topic names the branches that hold the work of the components that float. With none, their HEAD does.
	Topic string
	// SharesBase makes a component's part one for the root's base, where that is not the default and the component has
	// a branch of that name. That is where a release branch, or an earlier topic, has put its work.
	SharesBase bool
	// Includes, if set, adds components whose pin has not moved.
	Includes func(workspace.ID) bool
}

// Read returns the part of the root, which is in git. base is the branch that tip is for; "" is the origin's default.
func (r Reader) Read(ctx context.Context, tip vcs.Revision, base string) (*Part, error) {
	w := r.Workspace
	root := &Part{ID: w.ID, Path: w.RepoPath, Repo: w.Repo, Tip: tip, Source: vcs.Source{Branch: base}}
	if err := r.readRoot(ctx, root); err != nil {
		return nil, workspace.RootRefusal(w, "the root cannot be compared with its remote", err)
	}
	return root, r.readInner(ctx, root)
}

func (r Reader) readRoot(ctx context.Context, root *Part) (err error) {
	if root.Source.URL, err = root.Repo.Origin(ctx); err == nil && root.Source.URL == "" {
		err = refusal.New("it has no remote", "give it one: "+r.Workspace.GitInRoot("remote add origin URL"))
	}
	if err == nil {
		err = root.FetchBase(ctx)
	}
	if err == nil && root.Base == "" {
		err = refusal.New(root.Source.URL+" has no branch "+cmp.Or(root.Source.Branch, "that its HEAD names"), "see which it has: "+vcs.Probe(meta.Git, root.Source.URL))
	}
	if err == nil {
		root.Was, err = vcs.NamesOf(root.Repo).CommonAncestor(ctx, root.Tip, root.BaseTip)
	}
	if err == nil && root.Was == "" {
		err = r.refuseUnrelated(ctx, root)
	}
	if err != nil {
		return err
	}
	root.IsMerged = root.Was == root.Tip
	root.Project, err = r.Revisions.Project(ctx, nil, root.Repo, root.Tip)
	return err
}

func (r Reader) refuseUnrelated(ctx context.Context, root *Part) error {
	if mayMeet, _ := root.Repo.Related(ctx, root.Tip, root.BaseTip); mayMeet {
		return refusal.New("a shallow clone ends before it meets "+root.Base, "get the rest of its history: "+vcs.Unshallow(r.Workspace.ToRepo()))
	}
	return refusal.New("it shares no history with "+root.Base, "start from that: git scmproj switch -c BRANCH --from "+root.BaseTip.Short())
}

// readInner fills in the parts below one whose Project is set.
func (r Reader) readInner(ctx context.Context, outer *Part) error {
	var reasons []refusal.Reason
	for level := []*Part{outer}; len(level) > 0 && len(reasons) == 0; {
		var next []*Part
		for _, project := range level {
			if err := r.listInner(ctx, project); err != nil {
				reasons = append(reasons, refusal.Because(project.Path, err))
			}
			next = append(next, project.Inner...)
		}
		for i, err := range workspace.AskRemotes(ctx, r.Workspace, next, func(p *Part) string { return p.Path }, func(p *Part) error { return r.ask(ctx, p) }) {
			if err != nil {
				reasons = append(reasons, refusal.Because(next[i].Path, err))
			}
		}
		level = next
	}
	if len(reasons) > 0 {
		return &refusal.Error{Summary: refusal.Count(len(reasons), "component") + " cannot be compared with the remote", Reasons: reasons}
	}
	return context.Cause(ctx)
}

func (r Reader) listInner(ctx context.Context, outer *Part) error {
	outer.Inner = nil
	if outer.Project == nil {
		return nil
	}
	before, err := r.pinsBefore(ctx, outer)
	if err != nil {
		return err
	}
	for _, c := range outer.Project.Components {
		part := &Part{ID: c.ID, Path: c.Path, Component: c, Tip: PinOf(c), Was: before[c.Name], Source: c.Source, Outer: outer}
		if c.Floats() {
			part.Tip = r.unpinnedWork(ctx, c)
		}
		if c.FollowsRoot() {
			part.Source.Branch = cmp.Or(outer.Base, outer.Source.Branch)
		}
		if part.Tip != "" && !c.Config.Personal && (part.Tip != part.Was || r.Includes != nil && r.Includes(c.ID)) {
			outer.Inner = append(outer.Inner, part)
		}
	}
	return nil
}

// PinOf returns the commit id that a checkout of the component goes by, or "" if it goes by a name.
func PinOf(c *workspace.Component) vcs.Revision {
	if c.WantedBy != workspace.ByConfig {
		return c.Pin
	}
	if id := vcs.Revision(c.Wanted); id.IsGit() {
		return id
	}
	return ""
}

func (r Reader) pinsBefore(ctx context.Context, outer *Part) (snapshot.Pins, error) {
	if outer.Was == "" {
		return nil, nil
	}
	if _, err := outer.Repo.Fetch(ctx, outer.Source, string(outer.Was)); errors.Is(err, vcs.ErrUnknownRevision) {
		return nil, nil
	}
	return r.PinsAt(ctx, outer, outer.Was)
}

// PinsAt returns PinOf for each component that a revision of the part lists.
func (r Reader) PinsAt(ctx context.Context, part *Part, revision vcs.Revision) (snapshot.Pins, error) {
	project, err := r.Revisions.Project(ctx, part.Component, part.Repo, revision)
	if project == nil {
		return nil, err
	}
	pins := snapshot.Pins{}
	for _, c := range project.Components {
		pins[c.Name] = PinOf(c)
	}
	return pins, nil
}

// unpinnedWork returns the tip of the user's work in a component that floats, or "".
func (r Reader) unpinnedWork(ctx context.Context, c *workspace.Component) vcs.Revision {
	today := r.Revisions.Today(c.ID)
	if today == nil || today.Repo == nil {
		return ""
	}
	at, _ := today.Repo.Position(ctx)
	branches, _ := git.BranchesOf(ctx, today.Repo, c.Source)
	if unpublished, _ := today.Repo.Unpublished(ctx, at.Revision); unpublished > 0 || r.Topic == "" && at.Branch != "" && at.Revision != branches.Remote[at.Branch] {
		return at.Revision
	}
	return branches.Local[r.Topic]
}

func (r Reader) ask(ctx context.Context, part *Part) (err error) {
	c := part.Component
	if part.Repo, _, err = r.Revisions.Find(ctx, c, string(part.Tip)); errors.Is(err, vcs.ErrUnknownRevision) {
		return refusal.New("its pin, "+part.Tip.Short()+", is neither here nor on its remote", vcs.AskAuthor)
	}
	if err = cmp.Or(err, r.Workspace.CheckURL(ctx, c)); err != nil {
		return err
	}
	if err := r.shareBase(ctx, part); err != nil {
		return err
	}
	answer, err := vcs.PublisherOf(part.Repo).Ask(ctx, vcs.Question{Of: part.Source, Revisions: []vcs.Revision{part.Tip}, FollowedOnly: true})
	if part.IsMerged = answer.Reached[part.Tip]; err == nil && !part.IsMerged {
		err = part.FetchBase(ctx)
	}
	if err == nil {
		part.Project, err = r.Revisions.Project(ctx, c, part.Repo, part.Tip)
	}
	return err
}

func (r Reader) shareBase(ctx context.Context, part *Part) error {
	root := part
	for root.Outer != nil {
		root = root.Outer
	}
	repo, isGit := git.From(part.Repo)
	if !r.SharesBase || !root.isOffDefault || !isGit {
		return nil
	}
	tip, err := repo.AskName(ctx, part.Source.URL, branchRefs+root.Base)
	if tip != "" {
		part.Source.Branch, part.Source.BranchOptional = root.Base, false
	}
	return err
}
