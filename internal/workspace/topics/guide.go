package topics

import (
	"context"
	"path"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// Options say how a Guide looks at a workspace.
type Options struct {
	workspace.Selection
	// Branch is the one that the root is about to be on. Left empty, it is the one that it is on.
	Branch string
	// AskDefault asks the root's remote for its default branch if git has not noted it, and does not just guess.
	AskDefault bool
	// DryRun keeps git from noting a remote's default branch.
	DryRun bool
	// FetchesNothing makes do with the branches that are here.
	FetchesNothing bool
}

// A Guide answers for one command. It reads nothing until it is asked, and may be asked in parallel.
type Guide struct {
	w       *workspace.Workspace
	options Options
	// outermost is w itself, unless the command acts on a subproject.
	outermost func() *workspace.Workspace
	root      func() root
	// hadBranch holds the names that the root's topics have had.
	hadBranch func() map[string]bool
	// survey is the outermost project's, and nil if that cannot be read.
	survey   func() *workspace.Survey
	listings func() *workspace.Listings
	// start is where the root's topic began; see findStart.
	start func() vcs.Revision
}

// A root is the repository whose branch says what the work is for.
type root struct {
	// repo is nil unless it is git's.
	repo *git.Repository
	// path leads from the repository down to the project.
	path string
	id   workspace.ID
	at   vcs.Position
	// mainline is its remote's default branch, or "" if nothing tells.
	mainline string
}

func (r root) topic() string {
	if r.mainline == "" || r.at.Branch == r.mainline {
		return ""
	}
	return r.at.Branch
}

// New returns the Guide for a command.
func New(ctx context.Context, w *workspace.Workspace, options Options) *Guide {
	// Skipped components are read too, and the outermost project need not have a subproject's subsets.
	options.Subsets = nil
	g := &Guide{w: w, options: options}
	g.outermost = sync.OnceValue(func() *workspace.Workspace { return openQuietly(ctx, w) })
	g.root = sync.OnceValue(func() root { return g.findRoot(ctx) })
	g.hadBranch = sync.OnceValue(func() map[string]bool {
		// What cannot be read only makes more branches count as the user's own.
		names, _ := g.root().repo.BranchesHad(ctx)
		return names
	})
	g.survey = sync.OnceValue(func() *workspace.Survey {
		survey, _ := g.outermost().Load(ctx, options.Selection)
		return survey
	})
	g.listings = sync.OnceValue(g.newListings)
	g.start = sync.OnceValue(func() vcs.Revision { return g.findStart(ctx) })
	return g
}

// openQuietly returns the outermost project, without the warnings that the command has given already.
func openQuietly(ctx context.Context, w *workspace.Workspace) *workspace.Workspace {
	quiet := w.Quiet()
	if w.ID != "" {
		if top, err := workspace.OpenAt(ctx, quiet.Env, w.Top); err == nil {
			return top
		}
	}
	return quiet
}

// Topic returns the branch that the root is on, unless that is its remote's default. A root that is
// detached, or has only one branch as in Bazaar, is on no topic. Inside a subproject, the topic of the
// outermost root counts first.
func (g *Guide) Topic() string { return g.root().topic() }

// IsOnDefault reports whether the root is on its remote's default branch, or on its only one.
func (g *Guide) IsOnDefault() bool { return g.root().at.Branch != "" && g.Topic() == "" }

func (g *Guide) findRoot(ctx context.Context) root {
	if g.w.ID == "" {
		return g.readRoot(ctx, g.w, g.options.Branch)
	}
	if outer := g.outermost(); outer.ID == "" {
		if found := g.readRoot(ctx, outer, ""); found.topic() != "" {
			return found
		}
	}
	own := g.readRoot(ctx, g.w, g.options.Branch)
	if c := g.today(g.w.ID); c != nil && own.topic() != "" {
		if followed, _, _ := own.repo.FollowedBranch(ctx, c.Source); followed == own.at.Branch {
			own.mainline = followed
		}
	}
	return own
}

func (g *Guide) readRoot(ctx context.Context, w *workspace.Workspace, branch string) root {
	repo, isGit := git.From(w.Home.Repo)
	if !isGit {
		return root{}
	}
	found := root{repo: repo, id: w.ID, path: w.Home.Path}
	found.at, _ = repo.Position(ctx)
	if branch != "" {
		found.at.Branch = branch
	}
	var isSure bool
	if found.mainline, isSure, _ = repo.DefaultBranch(ctx); w.Home.IsAbove() && found.at.Branch != found.mainline {
		// The branch of a repository that only happens to lie around the project says nothing of it.
		if isVersioned, _ := repo.Tracks(ctx, path.Join(found.path, workspace.ConfigPathIn(w.Dir))); !isVersioned {
			return root{}
		}
	}
	if repo.IsOnRepoBranch(found.at.Branch) {
		found.mainline, isSure = found.at.Branch, true
	}
	if !isSure && g.options.AskDefault && found.at.Branch != "" {
		// With no answer the guess stands: a commit needs no network.
		if answer, _ := repo.AskDefaultBranch(ctx, !g.options.DryRun); answer != "" {
			found.mainline = answer
		}
	}
	return found
}

// Subproject returns the project that the command acts on as a component of the one above, if the topic is
// the outermost root's, and else nil.
func (g *Guide) Subproject() *workspace.Component {
	if g.w.ID == "" || g.Topic() == "" || g.root().id == g.w.ID {
		return nil
	}
	return g.today(g.w.ID)
}

// today returns a component as the files on disk have it, overrides included, or nil.
func (g *Guide) today(id workspace.ID) *workspace.Component {
	if listings := g.listings(); listings != nil {
		return listings.Today(id)
	}
	return nil
}

// OwnReview returns the review of the repository that the command acts on. If a project above lists that, it also
// returns the component. root may be nil.
func (g *Guide) OwnReview(root *workspace.Project) (meta.Review, *workspace.Component) {
	if g.w.ID != "" {
		if c := g.today(g.w.ID); c != nil {
			return c.Review(), c
		}
	}
	if root == nil || root.Config == nil {
		return meta.Review{}, nil
	}
	return root.Review(), nil
}
