package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"

	"github.com/scmproj/git-scmproj/internal/refusal"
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

// Files are the files of one project, as a Describer is to read them.
type Files struct {
	reader  *Reader
	project *Project
	view    *View
}

func (r *Reader) files(p *Project, v *View) Files { return Files{reader: r, project: p, view: v} }

// Read returns a file as it is in the tree, and as it is proposed to be. Either is nil for no file.
func (f Files) Read(ctx context.Context, file string) (inTree, proposed []byte, err error) {
	if inTree, err = f.view.Read(ctx, file); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", f.Label(file), err)
	}
	if len(f.reader.Proposed) > 0 {
		if data, isProposed := f.reader.Proposed[path.Join(f.project.Path, file)]; isProposed {
			return inTree, data, nil
		}
	}
	return inTree, inTree, nil
}

// Label names a file in messages.
func (f Files) Label(file string) string { return f.reader.Label(f.project, file) }

// InConflict reports whether a merge has left a conflict in a file. A revision's files have none.
func (f Files) InConflict(ctx context.Context, file string) (bool, error) {
	if f.view.Repo == nil || f.view.Committed {
		return false, nil
	}
	sides, err := f.view.Repo.Conflict(ctx, f.view.inRepo(file))
	return sides != nil, err
}

// command returns what the user types to run one of our commands in the project.
func (f Files) command(args string) string {
	if f.project.Owner == nil {
		return "git scmproj " + args
	}
	return "git scmproj -C " + refusal.Word(f.Label(".")) + " " + args
}

// View shows the tree.
func (f Files) View() *View { return f.view }

// Dir is where the project lies, or will.
func (f Files) Dir() string { return f.project.Dir }

// Reader is the one that asks.
func (f Files) Reader() *Reader { return f.reader }

// Base returns where the project's relative URLs start.
func (f Files) Base(ctx context.Context) string {
	if f.view.Repo == nil {
		return f.project.Dir
	}
	bases, _ := f.view.Repo.Bases(ctx, f.project.Position.Branch)
	return cmp.Or(append(bases, f.view.Repo.Dir())...)
}
