package commit

import (
	"bytes"
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
	"github.com/scmproj/git-scmproj/meta"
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

// A Report says what Run did, in the order in which it did it.
type Report struct {
	DryRun  bool                `json:"dryRun"`
	Commits []Made              `json:"commits"`
	Files   []engine.FileChange `json:"files"`
	// Plans has one for each project whose snapshot was looked at.
	Plans []*engine.SnapshotPlan `json:"-"`
	// Unstaged holds the paths of the repositories whose changes were left out for want of --all.
	Unstaged []string `json:"unstaged"`
	// Untracked holds the paths of the new files and directories that --all left out.
	Untracked   []string               `json:"untracked,omitempty"`
	DroppedPins []workspace.DroppedPin `json:"droppedPins,omitempty"`
	// Branches lists the components that were first put on another branch.
	Branches []*topics.Placement `json:"branches,omitempty"`
	// Untold says what a dry run cannot tell.
	Untold []string `json:"untold,omitempty"`
	// NeedsReview is set if a repository that got a commit is under review.
	NeedsReview bool `json:"-"`
}

// Made is a commit that Run made in one repository. In a dry run it has no Revision.
type Made struct {
	Path     string       `json:"path"`
	Revision vcs.Revision `json:"revision"`
	Branch   string       `json:"branch"`
	// Files lists the committed files, except the snapshot. Pins lists what changed in that.
	Files []string       `json:"files"`
	Pins  []pinlist.Move `json:"pins"`
	// Amended is set if it took the place of the last one, and ReplacesPushed if a remote has that.
	Amended        bool `json:"amended,omitempty"`
	ReplacesPushed bool `json:"-"`
	// Said is what the hooks printed.
	Said string `json:"-"`
}

type committer struct {
	Options
	w      *engine.Writer
	survey *workspace.Survey
	named  []*workspace.Component
	// given is the index of named.
	given workspace.Named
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
	c.given = workspace.NewNamed(workspace.IDs(c.named))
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

func (c *committer) commitProject(ctx context.Context, project *workspace.Project) error {
	for _, component := range project.Components {
		var err error
		if tree := c.trees[component.ID]; tree != nil && component.Sub != nil {
			err = c.commitProject(ctx, component.Sub)
		} else if tree != nil && tree.hasCommit() {
			err = c.commit(ctx, tree, Made{}, nil, nil, vcs.NewCommit{All: c.All})
		}
		if err != nil {
			return err
		}
	}
	tree := c.trees[project.ID]
	plan, err := c.planSnapshot(ctx, project)
	if err != nil {
		return err
	}
	if !plan.PinsChange() {
		// A snapshot that would only be reformatted gets no commit.
		plan.Files = nil
	}
	c.report.Plans = append(c.report.Plans, plan)
	c.report.Files = append(c.report.Files, plan.Files...)
	if err := c.w.WriteSnapshots(ctx, plan); err != nil {
		return err
	}
	if project.Repo == nil {
		return nil
	}
	return c.commitPins(ctx, tree, plan)
}

// planSnapshot plans all of a project's pins, by the usual rules. In a project that only lies above a
// named component, it pins just the components that take part, even stale or overridden ones.
func (c *committer) planSnapshot(ctx context.Context, project *workspace.Project) (*engine.SnapshotPlan, error) {
	if c.trees[project.ID].inFull {
		return engine.PlanSnapshot(ctx, c.survey, project, nil)
	}
	return engine.PlanSnapshot(ctx, c.survey, project, slices.DeleteFunc(slices.Clone(project.Components), func(component *workspace.Component) bool {
		return c.trees[component.ID] == nil
	}))
}

// commitPins commits a project whose snapshot is written.
func (c *committer) commitPins(ctx context.Context, tree *commitTree, plan *engine.SnapshotPlan) error {
	moved, err := c.movedPins(ctx, tree, plan)
	if err != nil {
		return err
	}
	if plan.Project.Kind != workspace.MetaFiles {
		return c.commitOtherPins(ctx, tree, plan, moved)
	}
	metaFiles, err := tree.changedMetaFiles(ctx, plan)
	if err != nil {
		return err
	}
	staged := slices.Clone(metaFiles)
	// A meta file that is back to what is committed gets staged, but is no reason for a commit.
	addsNothing := func(file string) bool {
		if file == meta.SnapshotPath && len(plan.Files) > 0 {
			return len(moved) == 0
		}
		return slices.Contains(staged, file) && tree.differsOnlyInIndex(ctx, file)
	}
	metaFiles, tree.files = slices.DeleteFunc(metaFiles, addsNothing), slices.DeleteFunc(tree.files, addsNothing)
	if len(moved) == 0 && len(metaFiles) == 0 && !tree.hasCommit() {
		if len(staged) == 0 {
			return nil
		}
		return c.record(ctx, tree, func() error { return vcs.CommitterOf(tree.repo).Stage(ctx, staged...) })
	}
	for _, file := range metaFiles {
		if !slices.Contains(tree.files, file) {
			tree.files = append(tree.files, file)
		}
	}
	if !tree.amends() {
		c.warnOfLost(ctx, plan.Project, moved)
	}
	commit := vcs.NewCommit{All: c.All && tree.inFull}
	if !tree.inFull && !tree.merging {
		commit.Only = metaFiles
	}
	return c.commit(ctx, tree, Made{Pins: moved}, plan, staged, commit)
}

// commit stages the new files and the meta files in staged, commits, and adds the commit to the report. plan is
// nil for a tree that is no project.
func (c *committer) commit(ctx context.Context, tree *commitTree, made Made, plan *engine.SnapshotPlan, staged []string, commit vcs.NewCommit) error {
	made.Path, made.Pins, made.Amended = tree.path, append([]pinlist.Move{}, made.Pins...), tree.amends()
	made.Files = slices.DeleteFunc(append([]string{}, tree.files...), func(file string) bool { return file == meta.SnapshotPath })
	listsPins := plan != nil && plan.Project.Kind == workspace.MetaFiles
	if made.Amended {
		unpublished, _ := tree.repo.Unpublished(ctx, tree.own[0].Revision)
		made.ReplacesPushed = unpublished == 0
	}
	if commit.Message, commit.SignOff, commit.Amend = c.messageFor(tree), c.SignOff, made.Amended; listsPins {
		commit.Message = pinlist.Add(commit.Message, made.Pins)
	}
	err := c.record(ctx, tree, func() (err error) {
		if made.Amended && plan != nil {
			err = c.mendEarlierPins(ctx, tree, plan)
		}
		if made.Amended && listsPins {
			commit.Message = pinlist.Add(c.messageFor(tree), pinlist.InNameOrder(pinlist.Compare(pinsOfParent(ctx, plan.Project), plan.Pins)))
		}
		if err == nil {
			err = cmp.Or(staging.Add(ctx, tree.repo, tree.newFiles), vcs.CommitterOf(tree.repo).Stage(ctx, staged...))
		}
		if err == nil {
			commit.Message = changeid.Add(commit.Message, c.takeChangeID(ctx, tree))
			made.Said, err = vcs.CommitterOf(tree.repo).Commit(ctx, commit)
		}
		return err
	})
	if err != nil {
		return err
	}
	at, err := tree.repo.Position(ctx)
	if made.Branch = at.Branch; !c.DryRun {
		made.Revision = at.Revision
	} else if tree.placement != nil {
		made.Branch = tree.placement.Branch
	}
	tree.committed, c.report.NeedsReview = true, c.report.NeedsReview || c.isUnderReview(tree)
	c.report.Commits = append(c.report.Commits, made)
	return err
}

// record stages or commits in a tree as a step of the operation, unless this is a dry run.
func (c *committer) record(ctx context.Context, tree *commitTree, change func() error) error {
	if c.DryRun {
		return nil
	}
	if err := c.w.RecordCommit(ctx, tree.path, vcs.CommitterOf(tree.repo), c.messageFor(tree), change); err != nil {
		return c.refuseAfterFailure(tree, err)
	}
	return nil
}

// refuseAfterFailure says where a commit failed, and which repositories were committed before it.
func (c *committer) refuseAfterFailure(tree *commitTree, err error) error {
	refused := &refusal.Error{
		Summary: "nothing was committed: a commit failed", Reasons: []refusal.Reason{refusal.Because(tree.path, err)},
		Next: "Mend that, and run the same command again: it does what is left.",
	}
	var done []string
	for _, made := range c.report.Commits {
		done = append(done, made.Path)
	}
	if len(done) > 0 {
		refused.Summary = "committed in " + refusal.List(done) + ", but not in the rest"
	}
	return refused
}

// metaFiles lists those that the project has, and those that it has had until now.
func (t *commitTree) metaFiles(project *workspace.Project) []string {
	files := []string{project.ConfigPath, meta.SnapshotPath}
	for _, c := range project.Components {
		if c.NewtIndex != nil {
			files = append(files, newtindex.Kept(c.Name))
		}
	}
	files = append(files, t.patchFiles...)
	for _, change := range t.changes {
		if newtindex.IsKept(change.Path) && !slices.Contains(files, change.Path) {
			files = append(files, change.Path)
		}
	}
	return files
}

// changedMetaFiles lists the meta files that differ from what is committed. They always go in together, as a
// pin means nothing without its component.
func (t *commitTree) changedMetaFiles(ctx context.Context, plan *engine.SnapshotPlan) ([]string, error) {
	var files []string
	for _, file := range t.metaFiles(plan.Project) {
		changed := file == meta.SnapshotPath && len(plan.Files) > 0 || slices.Contains(t.patchFiles, file) || slices.ContainsFunc(t.changes, func(change vcs.Change) bool {
			return change.Path == file
		})
		if !changed && (file != meta.SnapshotPath || len(plan.Pins) > 0) {
			// The changes do not name a file inside an untracked or ignored directory.
			tracked, err := t.repo.Tracks(ctx, file)
			if err != nil {
				return nil, err
			}
			changed = !tracked
		}
		if changed {
			files = append(files, file)
		}
	}
	if slices.Contains(files, plan.Project.ConfigPath) && t.hasNewIgnoreFile() {
		files = append(files, bzr.IgnoreFile)
	}
	return files, nil
}

// differsOnlyInIndex reports whether a file has a staged change, and on disk is as it is committed.
func (t *commitTree) differsOnlyInIndex(ctx context.Context, file string) bool {
	if !slices.Contains(t.changes, vcs.Change{Path: file, Staged: true, Unstaged: true}) {
		return false
	}
	at, err := t.repo.Position(ctx)
	if err != nil {
		return false
	}
	committed, err := t.repo.ReadFile(ctx, at.Revision, file)
	onDisk, _ := os.ReadFile(filepath.Join(t.repo.Dir(), file))
	return err == nil && bytes.Equal(committed, onDisk)
}

// hasNewIgnoreFile reports whether a Bazaar root has the ignore file that init wrote, and it is not versioned
// yet. Without that file, "brz add" in a clone would version the local file.
func (t *commitTree) hasNewIgnoreFile() bool {
	return t.repo.Kind() != meta.Git && slices.Contains(t.changes, vcs.Change{Path: bzr.IgnoreFile, Untracked: true})
}
