package commit

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// Options are the user's choices for Run.
type Options struct {
	workspace.Selection
	// Message may be empty with Amend, where each commit then keeps its own, and with Edit.
	Message string
	// Edit, if set, is asked for the message once it is known that there is something to commit.
	Edit Editor
	// All takes every change to a tracked file, and Untracked the new files too.
	All, Untracked         bool
	Amend, SignOff, DryRun bool
	// Components, unless empty, limits the commit to these and to the meta files of the projects above.
	Components []string
}

type committer struct {
	Options
	w        *engine.Writer
	survey   *workspace.Survey
	named    []*workspace.Component
	namedIDs workspace.Named
	// trees holds the root and the components that take part, by ID.
	trees  map[workspace.ID]*commitTree
	report *Report
	guide  *topics.Guide
	// lastMessage is that of the outermost commit to amend.
	lastMessage string
	// typedID is the Change-Id that was cut from Message, until a commit takes it.
	typedID changeid.Line
}

// Run commits in each component, innermost first, and snapshots and commits each project above.
// When a commit fails, the report holds those made before it; a second run does the rest.
func Run(ctx context.Context, w *engine.Writer, options Options) (*Report, error) {
	survey, err := w.Load(ctx, options.Selection)
	if err != nil {
		return nil, err
	}
	options.All = options.All || options.Untracked
	c := &committer{Options: options, w: w, survey: survey}
	c.Message, c.typedID = changeid.Cut(options.Message)
	c.guide = topics.New(ctx, w.Workspace, topics.Options{Selection: c.Selection, AskDefault: true, DryRun: c.DryRun})
	c.report = &Report{DryRun: options.DryRun, Commits: []Made{}, Files: []engine.FileChange{}, Unstaged: []string{}}
	if c.named, err = c.survey.FindAll(options.Components); err != nil {
		return nil, err
	}
	c.namedIDs = workspace.NewNamed(workspace.IDs(c.named))
	trees := c.chooseTrees()
	if err := c.inspect(ctx, trees); err != nil {
		return c.report, err
	}
	if asks := c.Edit != nil && (c.Amend || slices.ContainsFunc(trees, func(t *commitTree) bool { return t.getsCommit })); asks && c.DryRun {
		c.report.Untold = append(c.report.Untold, "A dry run opens no editor, so it cannot tell whether you give a message.")
	} else if asks {
		if options, err = c.askForMessage(trees); err != nil {
			return nil, err
		}
		// The user may have gone on working while the editor was open.
		return Run(ctx, w, options)
	}
	if err := c.changeBranches(ctx, trees); err != nil {
		return c.report, err
	}
	if err := c.commitProject(ctx, c.survey.Root); err != nil {
		return c.report, err
	}
	c.report.DroppedPins, err = w.DroppedPins(ctx, c.survey)
	return c.report, err
}

// inspect finds what each repository has to commit, and refuses before the first commit is made.
func (c *committer) inspect(ctx context.Context, trees []*commitTree) error {
	if err := checkPinnable(c.w.Workspace, slices.DeleteFunc(slices.Clone(c.named), func(n *workspace.Component) bool { return n.Repo != nil })); err != nil {
		return err
	}
	var reasons []refusal.Reason
	for i, err := range parallel.Map(c.w.DiskJobs(), trees, func(t *commitTree) error { return c.findChanges(ctx, t) }) {
		if err != nil {
			reasons = append(reasons, refusal.Because(trees[i].path, err))
		}
		c.noteLeftOut(trees[i])
	}
	if len(reasons) == 0 && c.Amend {
		if err := c.planAmend(ctx, trees); err != nil {
			return err
		}
	}
	if len(reasons) == 0 {
		commits, err := c.checkPins(ctx, c.survey.Root, &reasons)
		if err != nil {
			return err
		}
		c.trees[c.w.ID].getsCommit = commits && c.w.Repo != nil
	}
	if len(reasons) == 0 {
		reasons = c.checkCommitters(ctx, trees)
	}
	if len(reasons) == 0 {
		reasons = c.planBranches(ctx, trees)
	}
	if len(reasons) > 0 {
		return &refusal.Error{Summary: "nothing was committed", Reasons: reasons}
	}
	return nil
}
