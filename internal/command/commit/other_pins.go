package commit

import (
	"bytes"
	"context"
	"path"
	"regexp"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// commitOtherPins is commitPins for a project of submodules or a manifest's. Its message gets no list of pins, so
// that the commit is like any of the team's.
func (c *committer) commitOtherPins(ctx context.Context, tree *commitTree, plan *engine.SnapshotPlan, moved []pinlist.Move) error {
	project, pinPaths := plan.Project, plan.Project.Store.Paths()
	// staged are the files that go in whether or not the user has staged them, and links the gitlinks, which are staged.
	var staged, links []string
	if project.Kind == workspace.Manifest {
		if staged = tree.pinFiles; !slices.ContainsFunc(pinPaths, func(file string) bool { return slices.Contains(staged, file) || slices.Contains(tree.files, file) }) {
			moved = nil
		}
	} else {
		isMoved, isPin := lookup.Keys(moved, func(pin pinlist.Move) string { return pin.Name }), lookup.Set(pinPaths)
		for _, entry := range plan.Entries {
			if isMoved[entry.Name] {
				links = append(links, entry.Config.Path)
			}
		}
		if !tree.inFull && !tree.merging {
			moved = slices.DeleteFunc(moved, func(pin pinlist.Move) bool { return c.trees[project.ID.Child(pin.Name)] == nil })
		}
		tree.files = slices.DeleteFunc(tree.files, func(file string) bool { return isPin[file] })
	}
	if len(moved) == 0 && !tree.hasCommit() {
		return nil
	}
	tree.files = slices.Compact(slices.Sorted(slices.Values(append(tree.files, staged...))))
	return c.commit(ctx, tree, pinUpdate{plan: plan, moved: moved, toStage: staged, paths: append(links, staged...)})
}

// movingIDs lists the ids that the manifest has on disk for the pins that the commit will move.
func (c *committer) movingIDs(plan *engine.SnapshotPlan, committed snapshot.Pins) (ids []vcs.Revision) {
	for _, entry := range plan.Entries {
		was, t := committed[entry.Name], c.trees[entry.ID]
		if (was != "" && was != entry.Pin || plan.Pins[entry.Name] != entry.Pin || t != nil && t.hasCommit()) && entry.WhyFixed() == nil {
			ids = append(ids, entry.Pin)
		}
	}
	return ids
}

// choosePinFiles finds the files of a manifest that hold these ids. They go in staged or not, and so must hold no
// other edit that the user has left out.
func (c *committer) choosePinFiles(ctx context.Context, t *commitTree, project *workspace.Project, ids []vcs.Revision) error {
	repo, _ := git.From(t.repo)
	for _, file := range project.Store.Paths() {
		text, _ := files.Read(relpath.OnDisk(t.repo.Dir(), file))
		if lower := bytes.ToLower(text); !slices.ContainsFunc(ids, func(id vcs.Revision) bool { return bytes.Contains(lower, []byte(id)) }) {
			continue
		}
		t.pinFiles = append(t.pinFiles, file)
		if t.inFull && c.All && slices.Contains(t.files, file) {
			continue
		}
		if staged := repo.ReadStaged(ctx, file); !bytes.Equal(withoutIDs(staged), withoutIDs(text)) {
			word := c.w.PathWord(path.Join(t.path, file))
			return refusal.New(file+" holds a pin to commit, and other changes that are not staged",
				"to commit those too: git scmproj stage "+word+"\nor stash them first: "+vcs.CommandIn(meta.Git, c.w.FromCwd(t.path), "stash push -u -- "+refusal.Word(file)))
		}
	}
	c.noteTakenUnstaged(t, t.pinFiles)
	return nil
}

var commitID = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[0-9a-fA-F]{40,64}`) })

func withoutIDs(text []byte) []byte { return commitID().ReplaceAll(text, nil) }
