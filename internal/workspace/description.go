package workspace

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Kind says where a project's components and pins are written down.
type Kind uint8

// The kinds. Those but the first are projects that nobody has converted.
const (
	// MetaFiles are project.cfg and the snapshot.
	MetaFiles Kind = iota
	// Submodules are .gitmodules and the gitlinks.
	Submodules
	// Manifest is a file of west, repo or vcstool, with all that it includes.
	Manifest
)

// SubmodulesFile lists a repository's submodules.
const SubmodulesFile = ".gitmodules"

// A Describer reads a project's description, which is its components and their pins, out of a tree.
// The local file is no part of that: a Reader applies it to any description.
type Describer interface {
	// Describes is the quick test of whether the tree at dir, as it is on disk, holds a description.
	Describes(dir string) bool
	// Describe returns nil if the tree holds no description.
	Describe(ctx context.Context, files Files) (*Description, error)
}

// A Description is a project's components and settings, with the file that gave them.
type Description struct {
	*meta.Config
	Kind Kind
	// Path starts at the project. Bytes is the file in the tree, before any proposed change.
	Path  string
	Bytes []byte
	Pins  PinStore
	// Personalize, if set, applies what the user has chosen with the other tool. The project has no Components yet.
	Personalize func(ctx context.Context, p *Project)
}

// A PinStore is where one project's pins are written down.
type PinStore interface {
	// Read returns the pins of the tree that was described.
	Read(ctx context.Context) (snapshot.Pins, error)
	// Rewrite returns the changes that give the project these pins.
	Rewrite(p *Project, pins snapshot.Pins) ([]Rewrite, error)
	// Paths lists, from the project's repository, where the pins that it can rewrite are.
	Paths() []string
	// At is PinsAt for those pins.
	At(ctx context.Context, p *Project, revision vcs.Revision) (snapshot.Pins, error)
	// WhyFixed says why a component's pin cannot be rewritten. It is nil if it can, and ErrFloats if there is no pin to record.
	WhyFixed(name string) error
	// Floats reports whether that is ErrFloats, without the work of finding another reason.
	Floats(name string) bool
}

// ErrFloats is for a component that its manifest has follow a branch or a tag.
var ErrFloats = errors.New("its manifest gives it no commit id")

// A Rewrite is a new content for a file that holds pins, by its path from the root. For a gitlink both are commit ids.
type Rewrite struct {
	Path     string
	Old, New []byte
	// GitlinkIn is, for a gitlink, the path of the project whose index has it.
	GitlinkIn string
}
