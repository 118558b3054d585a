package app

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"unicode"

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

// A Proposing holds the user's choices for CreatePullRequests.
type Proposing struct {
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
func (a *App) CreatePullRequests(ctx context.Context, words Proposing) (Proposed, error) {
	if err := words.check(); err != nil {
		return Proposed{}, err
	}
	return change(ctx, a, a.openForReview, "pr create", func(w *engine.Writer) (done Proposed, err error) {
		options := pr.Creation{Title: strings.TrimSpace(words.Title), Body: words.Body, Base: words.Base, Draft: words.Draft, Ready: words.Ready}
		if options.Env, err = a.reviewEnv(ctx, w.Workspace); err != nil {
			return done, err
		}
		options.Publish = func(proposed map[workspace.ID]proposal.Push) (_ map[string]vcs.Destination, err error) {
			pushing := publish.Options{Selection: a.Selection, Lease: words.Lease, Remote: words.Remote, DryRun: a.DryRun, Proposed: proposed, Typed: words.typed()}
			if done.Published, err = a.warnOfPublished(publish.Run(ctx, w, pushing)); err != nil {
				return nil, adviseForks(err)
			}
			pushes := map[string]vcs.Destination{}
			for _, push := range done.Published.Pushes {
				pushes[push.Path] = vcs.Destination{URL: push.URL, Target: push.Target, Tip: push.Revision}
			}
			return pushes, nil
		}
		options.Summarize = a.summarizer(ctx, w.Workspace, options.Hosts)
		done.Report, err = pr.Create(ctx, w.Workspace, options)
		return done, err
	})
}

// typed returns the command with these choices, but for the lease.
func (p Proposing) typed() string {
	words := []string{"git scmproj pr create"}
	for _, flag := range [][2]string{{"title", p.Title}, {"body", p.Body}, {"base", p.Base}, {"remote", p.Remote}} {
		// Advice has to stay on one line.
		if flag[1] != "" && !strings.Contains(flag[1], "\n") {
			words = append(words, "--"+flag[0], refusal.Word(flag[1]))
		}
	}
	if p.Draft {
		words = append(words, "--draft")
	}
	return strings.Join(words, " ")
}

// adviseForks adds to a failed push what is new to many who open a pull request.
func adviseForks(err error) error {
	if refused, ok := errors.AsType[*refusal.Error](err); ok && strings.HasPrefix(refused.Summary, "the root was not pushed") {
		refused.Next = "No pull request was opened or changed. Where you may not push, make a fork on the forge, and name it with --remote."
	}
	return err
}

func (p Proposing) check() error {
	if strings.ContainsFunc(p.Title, unicode.IsControl) {
		return UsageError("the title must be one line of text")
	}
	if err := vet.Argument("branch", p.Base); err != nil {
		return UsageError(err.Error())
	}
	if p.Remote != "" {
		return checkRemoteName(p.Remote)
	}
	return nil
}

// summarizer reads the log once, for the one span that a topic has.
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

// PullRequests tells how those of the topic stand.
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

// MergePullRequests lands the topic. With waits it outlasts checks and reviews, and leaves the workspace to the user meanwhile.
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
