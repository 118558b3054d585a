package app

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/command/carry"
	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

func (a *App) SendPatch(ctx context.Context, options patch.SendOptions) (*patch.Sent, error) {
	return changePatches(ctx, a, a.libraryOf(options.Component), "patch send", func(s *patch.Session) (*patch.Sent, error) { return s.Send(ctx, options) })
}

func (a *App) TryPatch(ctx context.Context, options patch.TryOptions) (*patch.Tried, error) {
	// A fork or a file is named only to send a report there.
	options.Report = options.Report || options.Via != patch.Via{}
	return changePatches(ctx, a, a.libraryOf(options.Component), "patch try", func(s *patch.Session) (*patch.Tried, error) { return s.Try(ctx, options) })
}

func (a *App) SyncPatches(ctx context.Context, words []string) (*patch.News, error) {
	return changePatches(ctx, a, a.libraryOf(words...), "patch sync", func(s *patch.Session) (*patch.News, error) { return s.Sync(ctx, words) })
}

func (a *App) SwitchPatch(ctx context.Context, options patch.SwitchOptions) (*patch.Switched, error) {
	return changePatches(ctx, a, a.libraryOf(options.Component), "patch switch", func(s *patch.Session) (*patch.Switched, error) { return s.Switch(ctx, options) })
}

func (a *App) CheckoutPatch(ctx context.Context, word, name string) (*patch.CheckedOut, error) {
	return changePatches(ctx, a, a.libraryOf(word), "patch checkout", func(s *patch.Session) (*patch.CheckedOut, error) { return s.Checkout(ctx, word, name) })
}

func (a *App) Subscribe(ctx context.Context, word string, branches []string, set func(*subscription.Subscription)) (*patch.Subscriptions, error) {
	if err := checkEach(branches, record.CheckBranch); err != nil {
		return nil, err
	}
	return changePatches(ctx, a, a.libraryOf(word), "subscribe", func(s *patch.Session) (*patch.Subscriptions, error) { return s.Subscribe(ctx, word, branches, set) })
}

func (a *App) Unsubscribe(ctx context.Context, word string, branches []string) (*patch.Subscriptions, error) {
	return changePatches(ctx, a, a.libraryOf(word), "unsubscribe", func(s *patch.Session) (*patch.Subscriptions, error) { return s.Unsubscribe(ctx, word, branches) })
}

func (a *App) Subscriptions(ctx context.Context) (*patch.Subscriptions, error) {
	return withPatches(ctx, a, a.libraryOf(), func(s *patch.Session) (*patch.Subscriptions, error) { return s.Subscriptions(ctx) })
}

func (a *App) Inbox(ctx context.Context, options patch.InboxOptions) (*patch.Inbox, error) {
	return withPatches(ctx, a, a.libraryOf(options.Words...), func(s *patch.Session) (*patch.Inbox, error) { return s.Inbox(ctx, options) })
}

func (a *App) ListPatches(ctx context.Context, words []string) (*patch.List, error) {
	return withPatches(ctx, a, a.libraryOf(words...), func(s *patch.Session) (*patch.List, error) { return s.List(ctx, words) })
}

func (a *App) RequestPatch(ctx context.Context, options patch.RequestOptions) (*patch.Requested, error) {
	options.To = distinct(options.To)
	if err := checkEach(options.To, record.CheckAddress); err != nil {
		return nil, err
	}
	return withPatches(ctx, a, a.libraryOf(options.Component), func(s *patch.Session) (*patch.Requested, error) { return s.Request(ctx, options) })
}

func (a *App) CheckPatch(ctx context.Context, options patch.CheckOptions) (*patch.Checked, error) {
	return withPatches(ctx, a, a.libraryOf(options.Component), func(s *patch.Session) (*patch.Checked, error) { return s.Check(ctx, options) })
}

// FailingStates names the release branches and the users on whose state a patch fails.
func FailingStates(checked *patch.Checked) (names []string) {
	for _, state := range checked.States {
		if state.Fails {
			names = append(names, cmp.Or(state.Branch, state.User))
		}
	}
	return names
}

func (a *App) ReleasePatch(ctx context.Context, options patch.ReleaseOptions) (*patch.Release, error) {
	options.To = distinct(options.To)
	return withPatches(ctx, a, a.libraryOf(options.Component), func(s *patch.Session) (*patch.Release, error) {
		options.Vouch = func(ctx context.Context, c *workspace.Component, commit vcs.Revision) error {
			w, vouching := s.Workspace.Workspace, publish.Options{Selection: a.Selection, DryRun: a.DryRun}
			if c.ID == w.ID {
				return publish.VouchForRoot(ctx, w, c.Source.URL, commit, vouching)
			}
			return publish.VouchForComponent(ctx, w, c, commit, vouching)
		}
		return s.Release(ctx, options)
	})
}

func (a *App) ForgetPatch(ctx context.Context, word, name, remote string) (*patch.Forgotten, error) {
	return withPatches(ctx, a, a.libraryOf(word), func(s *patch.Session) (*patch.Forgotten, error) { return s.Forget(ctx, word, name, remote) })
}

func (a *App) libraryOf(words ...string) opener {
	return func(ctx context.Context) (*workspace.Workspace, error) { return a.openForPatches(ctx, words...) }
}

// changePatches runs a command that may move a component or write its local file. It never starts over
// by itself: it may have run a long test, or sent something.
func changePatches[Result any](ctx context.Context, a *App, open opener, command string, do func(*patch.Session) (*Result, error)) (*Result, error) {
	w, err := open(ctx)
	if err == nil && !a.DryRun {
		err = w.StayPlain()
	}
	if err != nil {
		return nil, err
	}
	return operate(ctx, a.writer(w), a.operation(command), func(w *engine.Writer) (*Result, error) { return do(a.patchSession(w)) })
}

// withPatches runs a command that moves no tree and writes no meta file, and so is no operation.
func withPatches[Result any](ctx context.Context, a *App, open opener, do func(*patch.Session) (*Result, error)) (*Result, error) {
	w, err := open(ctx)
	if err != nil {
		return nil, err
	}
	return do(a.patchSession(a.writer(w)))
}

func (a *App) patchSession(w *engine.Writer) *patch.Session {
	return &patch.Session{Workspace: w, Runner: a.Runner, Selection: a.Selection, DryRun: a.DryRun, Note: a.note, Warn: a.warn}
}

// CarryPatches writes the user's commits in a component as patch files of the project.
func (a *App) CarryPatches(ctx context.Context, options carry.Options) (*carry.Report, error) {
	return change(ctx, a, requireMetaFiles(a.Open, "patch carry", ""), "patch carry", func(w *engine.Writer) (*carry.Report, error) {
		return carry.Run(ctx, w, options, a.request())
	})
}

func distinct(names []string) []string {
	return lookup.Distinct(names, func(name string) string { return name })
}
