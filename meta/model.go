package meta

import (
	"strings"

	"github.com/scmproj/git-scmproj/snapshot"
)

// Where the meta files lie, with slashes, from a project's root.
const (
	Dir          = ".bzrmeta/scmproj"
	ConfigPath   = Dir + "/project.cfg"
	SnapshotPath = Dir + "/snapshot"
	LocalPath    = Dir + "/local"
	// OldConfigPath is read when the meta directory has no project.cfg.
	OldConfigPath = ".scmproj/project.cfg"
)

// Limits on what is read from a project.
const (
	MaxFileSize   = 16 << 20
	MaxComponents = 50_000
)

// VCS names a version control system. The zero value means that the files do not say.
type VCS string

// The systems that a component may use.
const (
	Git    VCS = "git"
	Bazaar VCS = "bzr"
)

// MergePolicy says what the merge driver does when both sides changed one pin.
type MergePolicy string

// The merge policies. The zero value means PolicyThis.
const (
	PolicyThis     MergePolicy = "this"
	PolicyAncestry MergePolicy = "ancestry"
	PolicyStrict   MergePolicy = "strict"
)

// ConflictChoice says what the version solver does when the newest versions do not fit together.
type ConflictChoice string

// The choices. The zero value leaves it to the user.
const (
	OnConflictAbort   ConflictChoice = "abort"
	OnConflictEarlier ConflictChoice = "earlier"
	OnConflictGuess   ConflictChoice = "guess"
)

// A Project is a project.cfg of either format, with the overrides of a local file applied.
type Project struct {
	Name          string
	Description   string
	MergePolicy   MergePolicy
	SnapshotStyle snapshot.Style
	OnConflict    ConflictChoice
	DepsDir       string
	Registries    []Registry
	// Components are in the order of the file. One that describes the root itself is left out.
	Components []Component
	// Variables holds the keys of [project] that mean nothing to this tool. Each component has them too.
	Variables map[string]string
	// Alts names the sets of branches that the project offers.
	Alts []string
	// Imports names the manifests that the project has imported and follows: its [import "NAME"] sections.
	Imports  []string
	Warnings []Problem
}

// A Registry turns a package's name into a repository.
type Registry struct {
	Name string
	URL  string
}

// A Component is one repository of a project.
type Component struct {
	Name string
	// Path is clean, has slashes and lies inside the project.
	Path string
	// URL may be relative to the project's own origin.
	URL string
	// SharedURL is the URL in project.cfg, whatever local says. It is empty for a personal component.
	SharedURL string
	Branch    string
	// BranchOptional is set when the remote's default is followed if it has no such Branch.
	BranchOptional bool
	Revision       string
	VCS            VCS
	Subsets        []string
	Optional       bool
	Depth          int
	Filter         string
	Sparse         []string
	Submodules     Submodules
	Links          []Mapping
	Copies         []Mapping
	Description    string
	// Format is a Bazaar repository format.
	Format     string
	Version    string
	Resolved   string
	RequiredBy []string
	// Variables holds the keys that mean nothing to this tool.
	Variables map[string]string
	// SetupCommand is the one that the component itself is given, and never that of [project].
	SetupCommand string

	// Skip is set when local leaves the component out.
	Skip bool
	// Personal is set when only local lists the component.
	Personal bool
	// LocalBranch and LocalRevision are set when local supplied Branch or Revision.
	LocalBranch   bool
	LocalRevision bool
	// LocalPushURL and LocalUpstreamURL are the same for those two.
	LocalPushURL, LocalUpstreamURL bool
	// LocalSetupCommand is the same for SetupCommand.
	LocalSetupCommand bool

	// Where the component's section begins, and where its path and URL are given.
	At, PathAt, URLAt Position
}

// Submodules says which of a component's own git submodules are checked out. The zero value means all.
type Submodules struct {
	None bool
	// Only, unless empty, lists the paths of the ones wanted.
	Only []string
}

// A Mapping shows a file of a component elsewhere in the project.
type Mapping struct {
	// Source is relative to the component, and Dest to the project.
	Source, Dest string
	At           Position
}

// HasWildcard reports whether Source holds *, ? or [. A link with such a source stands for one link to
// each match, and its Dest is the directory that holds those.
func (m Mapping) HasWildcard() bool { return strings.ContainsAny(m.Source, "*?[") }
