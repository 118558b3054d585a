package commit

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
	"github.com/scmproj/git-scmproj/meta"
)

// A commitTree is a repository that takes part in a commit.
type commitTree struct {
	path string
	// repo is nil for a root that is no repository. component is nil for the root.
	repo      vcs.Repository
	component *workspace.Component
	// inFull is false for a project that only lies above a named component: just its meta files are committed.
	inFull  bool
	changes []vcs.Change
	// files lists the changes that the commit will hold.
	files []string
	// pinFiles are the files of a manifest that hold a pin which moves.
	pinFiles []string
	// patchFiles are a project's carried patches that have changed. They go in with the pins that they are for.
	patchFiles []string
	// newFiles are the untracked ones among them.
	newFiles []string
	// own lists, for an amend, the commits that are the user's to rewrite, and message is that of the newest.
	own     []vcs.Commit
	message string
	// changeID is the line that was cut from message.
	changeID changeid.Line
	// rewords is set if only that message changes, and keepsMessage if the user's new one is for another commit.
	rewords, keepsMessage bool

	merging   bool
	committed bool
	// getsCommit is set if a commit will be made here, and getsPinned if HEAD as it is will be the new pin.
	getsCommit, getsPinned bool
	// placement is nil for a tree that is on the right branch.
	placement *topics.Placement
}

func (t *commitTree) hasCommit() bool { return len(t.files) > 0 || t.merging && t.inFull || t.rewords }

// inspect finds what each repository has to commit, and refuses before the first commit is made.
func (c *committer) inspect(ctx context.Context, trees []*commitTree) error {
	if err := checkPinnable(c.w.Workspace, slices.DeleteFunc(slices.Clone(c.named), func(n *workspace.Component) bool { return n.Repo != nil })); err != nil {
		return err
	}
	var reasons []refusal.Reason
	for i, err := range parallel.Map(c.w.DiskJobs(), trees, func(t *commitTree) error { return c.inspectTree(ctx, t) }) {
		if err != nil {
			reasons = append(reasons, refusal.Because(trees[i].path, err))
		}
		if t := trees[i]; t.inFull && !c.All && slices.ContainsFunc(t.changes, isLeftOut) {
			c.report.Unstaged = append(c.report.Unstaged, t.path)
		} else if t.inFull && c.All && !c.Untracked {
			c.report.Untracked = append(c.report.Untracked, c.leftOutOf(t)...)
		}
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

func isLeftOut(change vcs.Change) bool {
	return change.Unstaged && change.Path != meta.SnapshotPath && change.Path != meta.ConfigPath && !newtindex.IsKept(change.Path)
}

// leftOutOf lists a tree's untracked files and directories, but for the meta files, which go in by themselves, and components.
func (c *committer) leftOutOf(t *commitTree) (paths []string) {
	for _, change := range t.changes {
		file := path.Join(t.path, change.Path)
		isMeta := relpath.Within(change.Path, path.Dir(meta.Dir)) || change.Path == bzr.IgnoreFile
		if t.holdsNewFiles(change) && !isMeta && len(c.survey.At(file)) == 0 {
			paths = append(paths, file+change.Path[len(path.Clean(change.Path)):])
		}
	}
	return paths
}

func (c *committer) chooseTrees() []*commitTree {
	root := &commitTree{path: c.w.RepoPath, repo: c.w.Repo, inFull: len(c.named) == 0}
	trees := []*commitTree{root}
	c.trees = map[workspace.ID]*commitTree{c.w.ID: root}
	for _, component := range c.survey.Components {
		isNamed := c.given.Has(component.ID)
		outer := c.trees[component.Project.ID]
		inFull := isNamed || outer != nil && outer.inFull && component.InUse(c.Selection)
		if component.Repo != nil && (inFull || c.given.LiesIn(component.ID)) {
			c.trees[component.ID] = &commitTree{path: component.Path, repo: component.Repo, component: component, inFull: inFull}
			trees = append(trees, c.trees[component.ID])
		}
	}
	return trees
}

func (c *committer) inspectTree(ctx context.Context, t *commitTree) (err error) {
	if t.repo == nil {
		return nil
	}
	if t.changes, err = t.repo.Changes(ctx); err != nil {
		return err
	}
	t.merging = t.repo.Underway(ctx) == "merge"
	var conflicts []string
	for _, change := range t.changes {
		if change.Conflicted {
			conflicts = append(conflicts, change.Path)
		} else if change.Staged && (t.inFull || t.merging) || change.Unstaged && c.All && t.inFull {
			t.files = append(t.files, change.Path)
		}
	}
	if len(conflicts) > 0 {
		return refusal.New("it has conflicts in "+refusal.List(conflicts), vcs.FinishOrGiveUp(t.repo.Kind(), c.w.FromCwd(t.path)))
	}
	if c.All && t.inFull {
		if err := c.forgetUncommittable(ctx, t); err != nil {
			return err
		}
	}
	if c.Untracked && t.inFull {
		if err := t.addNewFiles(ctx); err != nil {
			return err
		}
	}
	return c.checkFiles(ctx, t)
}

// holdsNewFiles counts a versioned file that has become a directory too, which git status only calls deleted.
func (t *commitTree) holdsNewFiles(change vcs.Change) bool {
	name := relpath.OnDisk(t.repo.Dir(), change.Path)
	if change.Untracked || !files.IsUnlinkedDir(name) || t.repo.Kind() != meta.Git {
		return change.Untracked
	}
	entries, _ := os.ReadDir(name)
	return len(entries) > 0 && !files.Exists(filepath.Join(name, ".git"))
}

func (t *commitTree) addNewFiles(ctx context.Context) error {
	if !slices.ContainsFunc(t.changes, t.holdsNewFiles) {
		return nil
	}
	changes, err := staging.Changes(ctx, t.repo, nil)
	t.newFiles, _ = staging.Unstaged(slices.DeleteFunc(changes, func(change vcs.Change) bool { return !change.Untracked }))
	t.files = slices.Compact(slices.Sorted(slices.Values(append(t.files, t.newFiles...))))
	return err
}

// forgetUncommittable sees that --all has nothing to commit if each change is a staged file that was then put
// back as HEAD has it, or an edit inside a submodule.
func (c *committer) forgetUncommittable(ctx context.Context, t *commitTree) error {
	var submodules []string
	for _, change := range t.changes {
		if change.Staged == change.Unstaged {
			continue
		}
		if !files.Exists(filepath.Join(t.repo.Dir(), change.Path, ".git")) {
			return nil
		}
		submodules = append(submodules, c.w.FromCwd(path.Join(t.path, change.Path)))
	}
	if len(t.files) == 0 {
		return nil
	}
	if patch, err := diffFromHead(ctx, t.repo); len(patch) > 0 || err != nil {
		return err
	}
	t.files = nil
	for _, dir := range submodules {
		c.w.Warn("the changes inside the submodule " + dir + " are left out\ncommit them there first: git -C " + refusal.Word(dir) + " commit -a")
	}
	return nil
}

// checkFiles refuses to add the personal file, or a component as if it were a submodule.
func (c *committer) checkFiles(ctx context.Context, t *commitTree) error {
	goesIn := lookup.Set(t.files)
	for _, change := range t.changes {
		if !goesIn[change.Path] || change.Untracked {
			continue
		}
		unstage := "take it out again: " + vcs.UntrackCommand(t.repo.Kind(), c.w.FromCwd(t.path), change.Path)
		if change.Path == meta.LocalPath {
			if tracked, err := t.repo.Tracks(ctx, change.Path); err != nil {
				return err
			} else if tracked {
				return refusal.New(meta.LocalPath+" is staged, but it is personal", unstage)
			}
		}
		dir := filepath.Join(t.repo.Dir(), change.Path)
		if !slices.ContainsFunc(c.survey.At(relpath.Between(c.w.Dir, dir)), func(inner *workspace.Component) bool {
			return inner.Dir == dir && inner.Repo != nil && inner.Project.Kind != workspace.Submodules
		}) {
			continue
		}
		// A submodule that became a component is staged too, as deleted, and that should be committed.
		if removed, err := isRemoved(ctx, t.repo, change.Path); err != nil {
			return err
		} else if !removed {
			return refusal.New("the component "+change.Path+" is staged as a submodule, but its pin belongs in the snapshot", unstage)
		}
	}
	return nil
}

func isRemoved(ctx context.Context, repo vcs.Repository, path string) (bool, error) {
	patch, err := diffFromHead(ctx, repo)
	return bytes.Contains(patch, []byte(" b/"+path+"\ndeleted file")), err
}

func diffFromHead(ctx context.Context, repo vcs.Repository) ([]byte, error) {
	at, err := repo.Position(ctx)
	if err != nil {
		return nil, err
	}
	return vcs.ReviewerOf(repo).Diff(ctx, vcs.Difference{From: at.Revision, ToDisk: true})
}

// checkPins adds a reason for each component whose commit could not be pinned. It reports whether
// project will get a commit.
func (c *committer) checkPins(ctx context.Context, project *workspace.Project, reasons *[]refusal.Reason) (bool, error) {
	plan, err := c.planSnapshot(ctx, project)
	if err != nil {
		return false, err
	}
	own := c.trees[project.ID]
	if err := c.findPatchFiles(ctx, own, project); err != nil {
		return false, err
	}
	// A snapshot that cannot be read pins nothing.
	committed, _ := project.CommittedPins(ctx)
	commits := own.hasCommit() || plan.PinsChange() || own.hasChangedMetaFile(project)
	if project.Kind != workspace.MetaFiles {
		commits = own.hasCommit() || !maps.Equal(plan.Pins, committed)
	}
	for _, entry := range plan.Entries {
		t := c.trees[entry.ID]
		if t == nil {
			continue
		}
		innerCommits := t.hasCommit()
		if entry.Sub != nil {
			if innerCommits, err = c.checkPins(ctx, entry.Sub, reasons); err != nil {
				return false, err
			}
		}
		t.getsCommit, t.getsPinned = innerCommits, entry.Verdict == engine.Recorded || entry.Verdict == engine.Current && entry.Head != committed[entry.Name]
		commits = commits || innerCommits && entry.Verdict != engine.Overridden && entry.WhyFixed() == nil && !entry.Carries()
		if err := c.checkPin(ctx, entry, innerCommits); err != nil {
			*reasons = append(*reasons, refusal.Because(entry.Path, err))
		}
	}
	if project.Kind == workspace.Manifest && own.repo != nil {
		if err := c.choosePinFiles(ctx, own, project, c.movingIDs(plan, committed)); err != nil {
			*reasons = append(*reasons, refusal.Because(own.path, err))
		}
		commits = own.hasCommit() || len(own.pinFiles) > 0
	}
	own.getsCommit = commits
	return commits, nil
}

func (t *commitTree) hasChangedMetaFile(project *workspace.Project) bool {
	isMeta := lookup.Set(t.metaFiles(project))
	return len(t.patchFiles) > 0 || slices.ContainsFunc(t.changes, func(change vcs.Change) bool { return isMeta[change.Path] })
}

func (c *committer) checkPin(ctx context.Context, entry *engine.PinEntry, commits bool) error {
	if operation := entry.Repo.Underway(ctx); operation != "" && operation != "merge" && (commits || entry.Verdict == engine.Recorded) {
		return refusal.New(vcs.SayUnderway(operation), vcs.FinishOrGiveUp(entry.Repo.Kind(), c.w.FromCwd(entry.Path)))
	}
	if commits {
		if err := entry.WhyFixed(); err != nil && !errors.Is(err, workspace.ErrFloats) {
			return err
		}
	}
	if !commits || c.given.Has(entry.ID) {
		return nil
	}
	stale := entry.Verdict == engine.Stale
	if !c.trees[entry.Project.ID].inFull {
		// The user named only a component below this subproject, so the subproject must still not be stale.
		usual, err := engine.UsualVerdict(ctx, entry.Component)
		if err != nil {
			return err
		}
		stale = usual == engine.Stale
	}
	if !stale {
		return nil
	}
	word := c.w.PathWord(entry.Path)
	return refusal.New("it is stale: its pin moved to "+entry.Pin.Short()+", which a commit here would drop",
		"bring it up to date, with your changes: git scmproj checkout --rebase "+word+
			"\nor, to pin it as it is, name it: git scmproj commit -m MESSAGE "+word)
}

// noteTakenUnstaged takes a tree off the report's list if all that seemed left out there are files which go in anyway.
func (c *committer) noteTakenUnstaged(t *commitTree, taken []string) {
	if !slices.ContainsFunc(t.changes, func(change vcs.Change) bool { return isLeftOut(change) && !slices.Contains(taken, change.Path) }) {
		c.report.Unstaged = slices.DeleteFunc(c.report.Unstaged, func(dir string) bool { return dir == t.path })
	}
}
