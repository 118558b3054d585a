package app

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/command/gerrit"
	"github.com/scmproj/git-scmproj/internal/command/pr"
	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/command/review"
	"github.com/scmproj/git-scmproj/internal/forge/hosts"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/proposal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// openForReview is Open for the project whose topic the work belongs to: in a subproject, mostly the outermost one.
func (a *App) openForReview(ctx context.Context) (*workspace.Workspace, error) {
	if a.Offline {
		return nil, refusal.New("pull requests are on the forge, and --offline uses no network", vcs.GoOnline)
	}
	w, err := a.Open(ctx)
	if err == nil && topics.New(ctx, w, topics.Options{Selection: a.Selection}).Subproject() != nil {
		return a.openTop(ctx)
	}
	return w, err
}

func (a *App) forges(ctx context.Context, w *workspace.Workspace) (*hosts.Directory, error) {
	dir, home := w.Dir, ""
	if w.Repo != nil {
		dir = w.Repo.Dir()
		home, _ = w.Repo.Origin(ctx)
	}
	return hosts.New(ctx, a.git.AccessIn(dir), home)
}

func (a *App) reviewEnv(ctx context.Context, w *workspace.Workspace) (pr.Env, error) {
	known, err := a.forges(ctx, w)
	return pr.Env{Selection: a.Selection, Hosts: known, DryRun: a.DryRun, Note: a.note}, err
}

// ProposeOptions hold the user's choices for CreatePullRequests.
type ProposeOptions struct {
	Lease             bool
	Remote            string
	Title, Body, Base string
	Draft, Ready      bool
}

// Proposed says what CreatePullRequests did. Either may be nil, if it did not get that far.
type Proposed struct {
	Published *publish.Report
	Report    *pr.Report
}

// CreatePullRequests publishes the topic, and opens or updates its pull requests.
func (a *App) CreatePullRequests(ctx context.Context, options ProposeOptions) (Proposed, error) {
	if err := options.check(); err != nil {
		return Proposed{}, err
	}
	return change(ctx, a, a.openForReview, "pr create", func(w *engine.Writer) (done Proposed, err error) {
		creation := pr.Creation{Title: strings.TrimSpace(options.Title), Body: options.Body, Base: options.Base, Draft: options.Draft, Ready: options.Ready}
		if creation.Env, err = a.reviewEnv(ctx, w.Workspace); err != nil {
			return done, err
		}
		creation.Publish = func(proposed map[workspace.ID]proposal.Push) (_ map[string]vcs.Destination, err error) {
			pushing := publish.Options{
				Selection: a.Selection, Lease: options.Lease, Remote: options.Remote, DryRun: a.DryRun, Proposed: proposed, Typed: options.typed(),
				AfterFailure: "No pull request was opened or changed. Where you may not push, make a fork on the forge, and name it with --remote.",
			}
			if done.Published, err = a.warnOfPublished(publish.Run(ctx, w, pushing)); err != nil {
				return nil, err
			}
			pushes := map[string]vcs.Destination{}
			for _, push := range done.Published.Pushes {
				pushes[push.Path] = vcs.Destination{URL: push.URL, Target: push.Target, Tip: push.Revision}
			}
			return pushes, nil
		}
		creation.Summarize = a.summarizer(ctx, w.Workspace, creation.Hosts)
		done.Report, err = pr.Create(ctx, w.Workspace, creation)
		return done, err
	})
}

// typed returns the command with these choices, but for the lease.
func (o ProposeOptions) typed() string {
	words := []string{"pr", "create"}
	for _, flag := range [][2]string{{"title", o.Title}, {"body", o.Body}, {"base", o.Base}, {"remote", o.Remote}} {
		// Advice has to stay on one line.
		if flag[1] != "" && !strings.Contains(flag[1], "\n") {
			words = append(words, "--"+flag[0], flag[1])
		}
	}
	if o.Draft {
		words = append(words, "--draft")
	}
	return commandLine(words...)
}

func (o ProposeOptions) check() error {
	if strings.ContainsFunc(o.Title, unicode.IsControl) {
		return UsageError("the title must be one line of text")
	}
	if err := vet.Argument("branch", o.Base); err != nil {
		return UsageError(err.Error())
	}
	if o.Remote != "" {
		return checkRemoteName(o.Remote)
	}
	return nil
}

// summarizer returns what lists the commits behind a project's pins, for its pull request. It reads the log only
// once, as every call is about the same two commits of the root.
func (a *App) summarizer(ctx context.Context, w *workspace.Workspace, known *hosts.Directory) func(from, to vcs.Revision, project workspace.ID, most int) (string, error) {
	var histories []*review.History
	return func(from, to vcs.Revision, project workspace.ID, most int) (string, error) {
		if histories == nil {
			survey, err := w.Load(ctx, a.Selection)
			if err == nil {
				histories, err = review.Log(ctx, w, survey, a.Selection, review.Span{From: from, To: to})
			}
			if err != nil {
				return "", err
			}
		}
		within := slices.DeleteFunc(slices.Clone(histories), func(h *review.History) bool { return !cmp.Or(h.ID, w.ID).Within(project) })
		return review.Summary{Locate: known.Locate, Most: most}.Markdown(within), nil
	}
}

// PullRequests reports on the topic's pull requests.
func (a *App) PullRequests(ctx context.Context) (*pr.Report, error) {
	w, err := a.openForReview(ctx)
	if err != nil {
		return nil, err
	}
	env, err := a.reviewEnv(ctx, w)
	if err != nil {
		return nil, err
	}
	return pr.Status(ctx, w, env)
}

// CheckoutPullRequest puts the workspace at a pull request of the root.
func (a *App) CheckoutPullRequest(ctx context.Context, number int) (pr.CheckedOut, error) {
	return change(ctx, a, a.openForReview, "pr checkout", func(w *engine.Writer) (pr.CheckedOut, error) {
		env, err := a.reviewEnv(ctx, w.Workspace)
		if err != nil {
			return pr.CheckedOut{}, err
		}
		return pr.Checkout(ctx, w, env, number, a.request())
	})
}

// MergePullRequests lands the topic. With waits it waits for checks and approvals, and frees the lock meanwhile.
func (a *App) MergePullRequests(ctx context.Context, terms pr.Terms, waits bool) (*pr.Report, error) {
	w, err := a.openForReview(ctx)
	if err != nil {
		return nil, err
	}
	landing := &pr.Landing{Terms: terms}
	if landing.Env, err = a.reviewEnv(ctx, w); err != nil {
		return nil, err
	}
	reopen := func(ctx context.Context) (*workspace.Workspace, error) { return a.openAt(ctx, w.Dir) }
	for open := func(context.Context) (*workspace.Workspace, error) { return w, nil }; ; open = reopen {
		report, err := change(ctx, a, open, "pr merge", func(w *engine.Writer) (*pr.Report, error) { return landing.Merge(ctx, w) })
		waiting, isWaiting := errors.AsType[*pr.Waiting](err)
		if !isWaiting {
			return report, err
		}
		if !waits || a.DryRun {
			return report, waiting.Refusal
		}
		if err := waiting.Await(ctx, a.note); err != nil {
			a.warn(waiting.Refusal.Summary)
			return report, err
		}
	}
}

// CheckoutChange puts a component, or for "." the root, at a change of Gerrit's: CHANGE or CHANGE/PATCHSET.
func (a *App) CheckoutChange(ctx context.Context, component, word string) (*engine.Result, error) {
	wanted, isChange := gerrit.ParseChange(word)
	if !isChange {
		return nil, UsageError(vet.Quote(word) + " is no change; give its number, such as 1234, or with a patch set 1234/2")
	}
	return change(ctx, a, a.Open, "pr checkout", func(w *engine.Writer) (*engine.Result, error) {
		return gerrit.Checkout(ctx, w, component, wanted, a.request())
	})
}
