package publish

import (
	"cmp"
	"context"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/proposal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// Options are the user's choices for Run.
type Options struct {
	workspace.Selection
	Lease, DryRun bool
	// Recheck also asks about the pins that the root's remote has already.
	Recheck bool
	// Tags also pushes the root's tags, and those that go with them in the components.
	Tags bool
	// Remote, if set, gets every push.
	Remote string
	// Proposed decides of these repositories whether they are pushed.
	Proposed map[workspace.ID]proposal.Push
	// Typed, if set, is the command to advise for a second try, in place of publish and its --remote.
	Typed string
	// AfterFailure is that command's own advice for when a push has failed.
	AfterFailure string
}

type publisher struct {
	pinAsker
	Options
	survey *workspace.Survey
	report *Report
	// writer records the pushes. A check has none.
	writer *engine.Writer
	guide  *topics.Guide
	// uploadOptions go with each upload to Gerrit.
	uploadOptions []string
	// turns holds a lock for each repository that is pushed to.
	turns parallel.Memo[string, *sync.Mutex]
}

func newPublisher(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, options Options) *publisher {
	return &publisher{
		pinAsker: pinAsker{w: w, revisions: survey.RevisionReader(options.Selection)}, Options: options, survey: survey,
		report: &Report{DryRun: options.DryRun, Pins: []*AskedPin{}, Pushes: []Push{}},
		guide:  topics.New(ctx, w, topics.Options{Selection: options.Selection}),
	}
}

// loadPublisher reads the workspace. Close the publisher's revisions after use.
func loadPublisher(ctx context.Context, w *workspace.Workspace, options Options) (*publisher, error) {
	survey, err := w.Load(ctx, options.Selection)
	if err != nil {
		return nil, err
	}
	p := newPublisher(ctx, w, survey, options)
	p.report.DroppedPins, err = workspace.DroppedPins(ctx, w, survey)
	return p, err
}

// loadPusher is loadPublisher for a command that pushes.
func loadPusher(ctx context.Context, w *engine.Writer, options Options) (*publisher, error) {
	p, err := loadPublisher(ctx, w.Workspace, options)
	if err != nil {
		return nil, err
	}
	p.writer = w
	p.guide = topics.New(ctx, w.Workspace, topics.Options{Selection: options.Selection, AskDefault: true, DryRun: options.DryRun})
	return p, nil
}

// Run pushes each component that holds an unpublished pin, innermost first, and then the root. No
// project is pushed before its remotes have all of its pins. With an error, the report says what was pushed.
func Run(ctx context.Context, w *engine.Writer, options Options) (*Report, error) {
	p, err := loadPusher(ctx, w, options)
	if err != nil {
		return nil, err
	}
	defer p.revisions.Close()
	if options.Tags {
		return p.runWithTags(ctx)
	}
	return p.pushBranches(ctx)
}

func (p *publisher) pushBranches(ctx context.Context) (*Report, error) {
	root, err := p.planRoot(ctx)
	if err == nil && root != nil {
		err = p.checkRootContents(ctx, root)
	}
	if err != nil {
		return p.report, workspace.RootRefusal(p.w, "nothing was pushed", err)
	}
	var revision vcs.Revision
	if root != nil {
		revision = root.to.Tip
	} else if p.w.Repo != nil {
		at, _ := p.w.Repo.Position(ctx)
		revision = at.Revision
	}
	if err := p.askAboutChanged(ctx, root, revision); err != nil {
		return nil, err
	}
	pushes, err := p.planPushes(ctx)
	if err != nil {
		return p.report, err
	}
	allowForks(pushes, root, p.Remote)
	if err := p.changeBranches(ctx, pushes, root); err != nil {
		return p.report, err
	}
	if err := p.pushAll(ctx, pushes, root); err != nil {
		return p.report, err
	}
	p.warnOfEarlier(ctx)
	return p.report, nil
}

// onDisk returns c as the files on disk have it, with the user's overrides, or c itself if they do not list it.
func (p *publisher) onDisk(c *workspace.Component) *workspace.Component {
	return cmp.Or(p.revisions.Today(c.ID), c)
}
