package engine

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/scmproj/git-scmproj/internal/journal"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A reader turns meta files into projects. Its methods may be called in parallel.
type reader struct {
	*Workspace
	selection Selection
	// proposed holds, by path, the files that a Request is about to write; nil removes one.
	proposed map[string][]byte

	components atomic.Int64
	collecting sync.Mutex
	warnings   []string
}

func (r *reader) note(warning string) {
	r.collecting.Lock()
	defer r.collecting.Unlock()
	r.warnings = append(r.warnings, warning)
}

// flushWarnings passes the warnings on, with the files in an order that parallel work does not change.
func (r *reader) flushWarnings() {
	file := func(warning string) string { return warning[:max(strings.Index(warning, ":"), 0)] }
	slices.SortStableFunc(r.warnings, func(a, b string) int { return strings.Compare(file(a), file(b)) })
	for _, warning := range r.warnings {
		r.warn(warning)
	}
	r.warnings = nil
}

// readProject reads the project in a tree, or returns nil if it is none. owner is nil for the root,
// and repoint unless the origin is about to change.
func (r *reader) readProject(ctx context.Context, owner *Component, v *view, at vcs.Position, repoint *journal.Repoint) (*Project, error) {
	p := r.newProject(owner, v.repo, at)
	config, err := r.readConfig(ctx, p, v)
	if config == nil {
		return nil, err
	}
	if repoint != nil {
		p.Origin = repoint.New
	} else if v.repo != nil {
		if p.Origin, err = v.repo.Origin(ctx); err != nil {
			return nil, err
		}
	}
	local, err := r.readLocal(ctx, p, v)
	if err != nil {
		return nil, err
	}
	if err := r.fillProject(ctx, p, v, config, local); err != nil {
		return nil, err
	}
	if r.components.Add(int64(len(p.Config.Components))) > meta.MaxComponents {
		return nil, fmt.Errorf("%s: the workspace has more than %d components", r.label(p, p.ConfigPath), meta.MaxComponents)
	}
	return p, nil
}

// newProject returns a project that knows only its place. owner is nil for the root.
func (r *reader) newProject(owner *Component, repo vcs.Repository, at vcs.Position) *Project {
	p := &Project{ID: r.ID, Path: ".", Dir: r.Dir, Repo: repo, Owner: owner, position: at}
	if owner != nil {
		p.ID, p.Path, p.Dir = owner.ID, owner.Path, owner.Dir
	}
	return p
}

// fillProject gives a project its settings, pins and components.
func (r *reader) fillProject(ctx context.Context, p *Project, v *view, config *meta.Config, local *meta.Local) (err error) {
	if err := checkNesting(p); err != nil {
		return err
	}
	alt := ""
	if p.Owner == nil {
		alt = r.selection.Alt
	}
	if p.Config, err = config.Project(local, alt); err != nil {
		return err
	}
	for i := range p.Config.Warnings {
		r.note(p.Config.Warnings[i].Error())
	}
	if err := r.readPins(ctx, p, v); err != nil {
		return err
	}
	return r.listComponents(p, local)
}

// label names a project's file in messages.
func (r *reader) label(p *Project, file string) string { return r.FromCwd(path.Join(p.Path, file)) }

// readFile returns a file as it is in the view, and as the request wants it.
func (r *reader) readFile(ctx context.Context, p *Project, v *view, file string) (was, data []byte, err error) {
	if was, err = v.read(ctx, file); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", r.label(p, file), err)
	}
	if len(r.proposed) > 0 {
		if data, isProposed := r.proposed[path.Join(p.Path, file)]; isProposed {
			return was, data, nil
		}
	}
	return was, was, nil
}

func (r *reader) readConfig(ctx context.Context, p *Project, v *view) (*meta.Config, error) {
	for _, file := range []string{meta.ConfigPath, meta.OldConfigPath} {
		was, data, err := r.readFile(ctx, p, v, file)
		if err != nil {
			return nil, err
		}
		if data != nil {
			p.ConfigPath, p.configFile = file, was
			return meta.ParseConfig(r.label(p, file), data)
		}
	}
	return nil, nil
}

func (r *reader) readLocal(ctx context.Context, p *Project, v *view) (*meta.Local, error) {
	was, data, err := r.readFile(ctx, p, v, meta.LocalPath)
	versioned := errors.Is(err, errLinked) || v.changed[meta.LocalPath] == vcs.File
	if err == nil && was != nil && !versioned {
		versioned, err = v.brings(ctx, meta.LocalPath)
	}
	if versioned {
		r.note(r.label(p, meta.LocalPath) + ": it is versioned, and so ignored\n" +
			"overrides are personal; to use it: git rm --cached " + refusal.Word(r.label(p, meta.LocalPath)))
		return &meta.Local{}, nil
	}
	if err != nil {
		return nil, err
	}
	p.Local = data
	return meta.ParseLocal(r.label(p, meta.LocalPath), data)
}

func (r *reader) readPins(ctx context.Context, p *Project, v *view) error {
	p.Pins = snapshot.Pins{}
	if r.selection.IgnorePins {
		return nil
	}
	was, data, err := r.readFile(ctx, p, v, meta.SnapshotPath)
	if err != nil {
		return err
	}
	p.snapshotFile = was
	resolve := "settle it: git scmproj snapshot --resolve"
	if dir := r.FromCwd(p.Path); p.Owner != nil {
		resolve = "settle it: git scmproj -C " + refusal.Word(dir) + " snapshot --resolve"
	}
	if v.repo != nil && !v.committed {
		sides, err := v.repo.Conflict(ctx, meta.SnapshotPath)
		if err != nil {
			return err
		}
		if sides != nil {
			return refusal.New(r.label(p, meta.SnapshotPath)+" has a conflict that a merge left", resolve)
		}
	}
	p.Pins, err = snapshot.Parse(r.label(p, meta.SnapshotPath), data)
	if errors.Is(err, snapshot.ErrConflict) {
		return refusal.New(err.Error(), resolve)
	}
	return err
}
