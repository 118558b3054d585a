package workspace

import (
	"cmp"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Project is the root of a workspace, or a subproject, as its files describe it.
type Project struct {
	Config *meta.Project
	// Shared is what Config was made from, without the local file.
	Shared *meta.Config
	Pins   snapshot.Pins
	Kind   Kind
	Store  PinStore
	ID     ID
	// Path starts at the project that the command acts on, whose own is ".". Dir is absolute.
	Path, Dir string
	// ConfigPath is where project.cfg, or the file in its place, is from Dir.
	ConfigPath string
	// Repo is nil for a root that is no repository.
	Repo vcs.Repository
	// RepoPath is Path, except where the repository lies beside the components, as that of west's manifest does.
	RepoPath string
	// Importers names the components from which its manifest imports. They are never left out.
	Importers []string
	// KeepsBookmarks is set where west works beside us, and reads each component at vcs.WestBookmark.
	KeepsBookmarks bool
	// Origin is what relative URLs start from: the remote that the repository's branch tracks, or else Dir.
	Origin string
	// Local is the text of the local file, and nil if there is none or a repository brought it.
	Local []byte
	// Owner is the component that this project is, and nil for the root.
	Owner      *Component
	Components []*Component

	// Position is where Repo is, or will be after the move that is being planned.
	Position vcs.Position
	// SnapshotFile is the snapshot's bytes, before any change that a Reader was given as proposed.
	SnapshotFile []byte

	// configFile is the same for project.cfg.
	configFile []byte
	// files are those that it was read from.
	files Files
	// hasAllSubsets is set under "--subset all", which reaches into subprojects.
	hasAllSubsets bool
}

// AsComponent returns the project's own repository as a component whose path in it is ".", for a command to run in.
func (p *Project) AsComponent() *Component {
	dir := p.Dir
	if p.Owner == nil {
		dir = relpath.OnDisk(p.Dir, p.RepoPath)
	}
	return &Component{
		Config: &meta.Component{Path: ".", Variables: p.Config.Variables}, Project: p, Repo: p.Repo,
		Name: cmp.Or(p.Config.Name, filepath.Base(p.Dir)), Path: p.RepoPath, Dir: dir, Source: vcs.Source{URL: p.Origin},
	}
}

// A Component is one repository that a project lists.
type Component struct {
	Config  *meta.Component
	Project *Project
	ID      ID
	Name    string
	// Path starts at the project that the command acts on. Dir is absolute.
	Path, Dir string
	// Source has the URL made absolute, and the branch that is followed.
	Source vcs.Source
	// Wanted is the revision that applies, as the files give it; it is empty for the tip of a branch.
	Wanted   string
	WantedBy Authority
	// Pin is the snapshot's entry, whether or not that applies.
	Pin vcs.Revision
	// Skipped is set when a subset, "optional" or "skip" leaves the component out.
	Skipped bool
	// NewtIndex is the repository.yml that the project keeps for newt, or nil.
	NewtIndex []byte

	// Repo is nil when the component is missing, and Sub when it is not a subproject. Only Load sets them.
	Repo vcs.Repository
	Sub  *Project
}

// An Authority is the file that decides a component's revision.
type Authority string

// The authorities, the strongest first.
const (
	ByLocal    Authority = "local"
	ByConfig   Authority = "config"
	BySnapshot Authority = "snapshot"
	ByBranch   Authority = "branch"
)

// wanted returns the revision that applies to a component, and the file that decides it.
func wanted(config *meta.Component, pin vcs.Revision) (string, Authority) {
	switch {
	case config.LocalRevision && config.Revision != "":
		return config.Revision, ByLocal
	case config.LocalBranch && config.Branch != "":
		return "", ByLocal
	case config.Revision != "":
		return config.Revision, ByConfig
	case pin != "":
		return string(pin), BySnapshot
	default:
		return "", ByBranch
	}
}

// A Selection says which components count, and on which branches. What it leaves empty comes from
// the local file.
type Selection struct {
	Subsets []string
	Alt     string
	// IgnorePins passes over the snapshots, for a command that must work while one is in conflict.
	IgnorePins bool
}
