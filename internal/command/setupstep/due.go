package setupstep

import (
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A note says what the steps of one tree last succeeded for. It lies in the tree's control directory, so that it is
// parked with the tree and a new clone has none. The outermost root's is in the state directory.
type note struct {
	Component success `json:"component,omitzero"`
	Project   success `json:"project,omitzero"`
}

type success struct {
	Terms     digest                  `json:"terms"`
	Revisions map[string]vcs.Revision `json:"revisions"`
}

func noteFile() notefile.File[note] {
	return notefile.File[note]{Name: "scmproj-setup.json", Format: 1, Mode: 0o666}
}

func (n *note) of(s *Step) *success {
	if s.isOfProject() {
		return &n.Project
	}
	return &n.Component
}

// isDue starts no process.
func (s *Step) isDue() (bool, error) {
	if s.noteDir == "" {
		return true, nil
	}
	noted, err := noteFile().Read(s.noteDir)
	last := noted.of(s)
	if err != nil || last.Terms != s.digest() || len(last.Revisions) != len(s.trees) {
		return true, err
	}
	for place, tree := range s.trees {
		if revision, isNoted := last.Revisions[place]; !isNoted || !tree.isStillAt(revision) {
			return true, nil
		}
	}
	return false, nil
}

// isStillAt does not count the commits that the user has made since.
func (t Tree) isStillAt(revision vcs.Revision) bool {
	if t.Revision == revision || t.Repo == nil {
		return t.Revision == revision
	}
	if repo, isGit := git.From(t.Repo); isGit {
		return repo.IsCommittedOn(revision, t.Revision)
	}
	// Bazaar has no reflog, but the baseline stays behind when the user commits.
	baseline, _ := state.ReadBaseline(t.Repo.ControlDir())
	return baseline.Revision == revision && !baseline.Override
}

// forget comes before a run: one that fails half way may have spoilt what an earlier one made.
func (s *Step) forget() error {
	return noteFile().Update(s.noteDir, func(n *note) { *n.of(s) = success{} })
}

func (s *Step) noteSuccess() error {
	done := success{Terms: s.digest(), Revisions: map[string]vcs.Revision{}}
	for place, tree := range s.trees {
		done.Revisions[place] = tree.Revision
	}
	return noteFile().Update(s.noteDir, func(n *note) { *n.of(s) = done })
}
