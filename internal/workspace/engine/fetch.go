package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// findRevision returns the revision that the component is to be at. One with no pin stays where it is, until
// the files name another branch for it.
func (p *planner) findRevision(ctx context.Context, n *node) (vcs.Revision, error) {
	t, spec := n.tree, n.spec()
	switch {
	case t.fresh, spec == string(t.at.Revision) && spec != "":
		return t.at.Revision, nil
	case t.at.Revision == "", t.baseline.Unplaced && t.baseline.Revision == "":
		return p.locate(ctx, n, spec)
	case n.target.Stay, spec == "" && !n.target.Tip && !n.FollowsNewBranch(t.at, t.baseline):
		return t.at.Revision, nil
	default:
		return p.locate(ctx, n, spec)
	}
}

// locate returns the id of spec, or with none the tip of the branch, and fetches it if it has to.
func (p *planner) locate(ctx context.Context, n *node, spec string) (vcs.Revision, error) {
	repo := n.tree.repo
	if spec != "" && !vcs.Revision(spec).IsGit() && !p.request.FetchesNothing() {
		repo.ConfirmTags(ctx, n.Source)
	}
	if spec != "" {
		if revision, err := repo.Resolve(ctx, spec); !errors.Is(err, vcs.ErrUnknownRevision) {
			return revision, err
		}
	}
	if n.unfetched = p.request.FetchesNothing(); n.unfetched {
		return "", p.checkUnfetched(ctx, n, spec)
	}
	revision, err := p.fetch(ctx, n, spec)
	if err == nil {
		n.fetched = true
		return revision, nil
	}
	if spec == "" && !n.target.Tip {
		// An override may name a branch that exists only here, and offline the last tip seen will do.
		if revision, localErr := p.lastTip(ctx, n, err); localErr == nil {
			return revision, nil
		}
	}
	if errors.Is(err, vcs.ErrUnknownRevision) {
		return "", p.missingRevision(ctx, n, spec)
	}
	return "", err
}

func (p *planner) lastTip(ctx context.Context, n *node, cause error) (vcs.Revision, error) {
	offline := vcs.FailedAs(cause, vcs.Offline)
	switch {
	case n.Config.LocalBranch && (offline || errors.Is(cause, vcs.ErrUnknownRevision)):
		return n.tree.repo.Resolve(ctx, n.Source.Branch)
	case offline && repourl.Same(n.tree.baseline.URL, n.Source.URL):
		return n.tree.repo.Tip(ctx, n.Source)
	default:
		return "", cause
	}
}

// fetch asks the project's URL, and then an origin that the user has pointed elsewhere.
func (p *planner) fetch(ctx context.Context, n *node, spec string) (vcs.Revision, error) {
	defer p.waitToTransfer(n)()
	ctx, repo := p.StartWork(ctx, n.Path, "fetching"), n.tree.repo
	revision, err := p.fetchAnywhere(ctx, n.Component, repo, spec)
	if err == nil || ctx.Err() != nil {
		return revision, err
	}
	if locks := repo.Locks(); slices.ContainsFunc(locks, func(lock string) bool { return strings.Contains(err.Error(), lock) }) {
		return "", &vcs.LockError{Files: locks}
	}
	own := n.Source
	if own.URL, _ = repo.Origin(ctx); own.URL != "" && own.URL != n.Source.URL && own.URL != n.tree.baseline.URL {
		if revision, ownErr := repo.Fetch(ctx, own, spec); ownErr == nil {
			return revision, nil
		}
	}
	return "", err
}

// fetchAnywhere is the repository's Fetch, with Options.Elsewhere for an id that the remote does not give.
func (w *Writer) fetchAnywhere(ctx context.Context, c *workspace.Component, repo vcs.Repository, spec string) (vcs.Revision, error) {
	revision, err := repo.Fetch(ctx, c.Source, spec)
	if err != nil && w.fetchElsewhere(ctx, c, repo, spec) {
		return vcs.Revision(spec), nil
	}
	return revision, err
}

func (w *Writer) fetchElsewhere(ctx context.Context, c *workspace.Component, repo vcs.Repository, spec string) bool {
	return w.Elsewhere != nil && spec != "" && ctx.Err() == nil && w.Elsewhere(ctx, w.Workspace, c, repo, vcs.Revision(spec))
}

// missingRevision explains a revision that the remote does not have.
func (p *planner) missingRevision(ctx context.Context, n *node, spec string) error {
	url := n.Source.URL
	switch {
	case spec == "" && n.Source.Branch == "":
		return refusal.New(url+" has no commits on its default branch", "push one there, or name a branch that has some")
	case spec == "":
		return n.mistake(fmt.Sprintf("%s has no branch or tag %q", url, n.Source.Branch), "see what it has: "+n.probe())
	case spec != string(n.Pin):
		return n.mistake(fmt.Sprintf("%s has no revision %q", url, spec), "see what it has: "+n.probe())
	}
	problem := "no remote has " + n.Pin.Short()
	if project := n.Project; project.Repo != nil && project.Position.Revision != "" {
		if commit, err := project.Repo.Introduced(ctx, project.Position.Revision, n.pinFile(), spec); err == nil {
			problem += fmt.Sprintf(" (pinned by %s %q)", commit.Revision.Short(), commit.Subject)
		}
	}
	return refusal.New(problem+"\n"+spec+" is not in "+url, vcs.NeverPublished)
}

func (n *node) mistake(cause, fix string) error {
	if n.isBeingAdded() {
		return refusal.New(cause, fix)
	}
	return &meta.Problem{At: n.Config.At, Cause: cause, Fix: fix}
}

// probe returns the command that shows what the component's remote has.
func (n *node) probe() string { return vcs.Probe(n.vcsKind(), n.Source.URL) }

// pinFile is where the project's repository has the component's pin.
func (n *node) pinFile() string {
	if n.Project.Kind == workspace.Submodules {
		return n.Config.Path
	}
	return cmp.Or(n.Project.Store.Paths()...)
}
