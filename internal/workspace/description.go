package workspace

import (
	"context"
	"fmt"
	"path"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Describer reads a project's description, which is its components and their pins, out of a tree.
// The local file is no part of that: a Reader applies it to any description.
type Describer interface {
	// Describes is the quick test of whether the tree at dir, as it is on disk, holds a description.
	Describes(dir string) bool
	// Config returns the components and settings, or nil if the tree holds no description.
	Config(ctx context.Context, files Files) (*ConfigFile, error)
	// Pins returns the pins, and the bytes that the file which holds them has in the tree.
	Pins(ctx context.Context, files Files) (pins snapshot.Pins, file []byte, err error)
}

// A ConfigFile is a project's components and settings, with the file that gave them.
type ConfigFile struct {
	*meta.Config
	// Path starts at the project. Bytes is the file in the tree, before any proposed change.
	Path  string
	Bytes []byte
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
	sides, err := f.view.Repo.Conflict(ctx, file)
	return sides != nil, err
}

// command returns what the user types to run one of our commands in the project.
func (f Files) command(args string) string {
	if f.project.Owner == nil {
		return "git scmproj " + args
	}
	return "git scmproj -C " + refusal.Word(f.Label(".")) + " " + args
}
