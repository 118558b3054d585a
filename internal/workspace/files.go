package workspace

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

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

// list is View.List with the proposed files.
func (f Files) list(ctx context.Context, dir string) ([]string, error) {
	names, err := f.view.List(ctx, dir)
	for file := range f.reader.Proposed {
		if path.Dir(file) == path.Join(f.project.Path, dir) {
			names = append(names, path.Base(file))
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names))), err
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

// View returns the tree that the files are read from.
func (f Files) View() *View { return f.view }

// Dir is where the project lies, or will.
func (f Files) Dir() string { return f.project.Dir }

// Reader returns the Reader that is reading the project.
func (f Files) Reader() *Reader { return f.reader }

// Base returns where the project's relative URLs start.
func (f Files) Base(ctx context.Context) string {
	if f.view.Repo == nil {
		return f.project.Dir
	}
	bases, _ := f.view.Repo.Bases(ctx, f.project.Position.Branch)
	return cmp.Or(append(bases, f.view.Repo.Dir())...)
}
