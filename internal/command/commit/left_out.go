package commit

import (
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// noteLeftOut reports the changes that a tree's commit lacks as they are not staged, or not tracked.
func (c *committer) noteLeftOut(t *commitTree) {
	if t.inFull && !c.All && slices.ContainsFunc(t.changes, isLeftOut) {
		c.report.Unstaged = append(c.report.Unstaged, t.path)
	} else if t.inFull && c.All && !c.Untracked {
		c.report.Untracked = append(c.report.Untracked, c.untrackedIn(t)...)
	}
}

func isLeftOut(change vcs.Change) bool {
	return change.Unstaged && change.Path != meta.SnapshotPath && change.Path != meta.ConfigPath && !newtindex.IsKept(change.Path)
}

// untrackedIn lists a tree's untracked files and directories, but for the meta files, which go in by themselves, and components.
func (c *committer) untrackedIn(t *commitTree) (paths []string) {
	for _, change := range t.changes {
		file := path.Join(t.path, change.Path)
		isMeta := relpath.Within(change.Path, path.Dir(meta.Dir)) || change.Path == bzr.IgnoreFile
		if t.holdsNewFiles(change) && !isMeta && len(c.survey.At(file)) == 0 {
			paths = append(paths, file+change.Path[len(path.Clean(change.Path)):])
		}
	}
	return paths
}

// noteTakenUnstaged takes a tree off the report's list if all that seemed left out there are files which go in anyway.
func (c *committer) noteTakenUnstaged(t *commitTree, taken []string) {
	if !slices.ContainsFunc(t.changes, func(change vcs.Change) bool { return isLeftOut(change) && !slices.Contains(taken, change.Path) }) {
		c.report.Unstaged = slices.DeleteFunc(c.report.Unstaged, func(dir string) bool { return dir == t.path })
	}
}
