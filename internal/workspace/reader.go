package workspace

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Reader turns the descriptions in trees into projects. Its methods may be called in parallel.
type Reader struct {
	*Workspace
	// Proposed holds, by path, the files to read in place of those in the trees; nil removes one.
	Proposed map[string][]byte

	// Downloads lets a manifest fetch the components that it imports from. Renews says which of those are read at
	// the tip of their branch.
	Downloads bool
	Renews    func(ID) bool

	selection Selection
	smuggling *smugglingCheck
	// isImpersonal leaves out the subsets and the alt of the local files, and what the user has told git submodule.
	isImpersonal bool

	components atomic.Int64
	collecting sync.Mutex
	warnings   []string
}

// NewReader returns a Reader. Call its FlushWarnings when done.
func (w *Workspace) NewReader(selection Selection, proposed map[string][]byte) *Reader {
	return &Reader{Workspace: w, Proposed: proposed, selection: selection, smuggling: w.newSmugglingCheck()}
}

// Note keeps a warning until FlushWarnings.
func (r *Reader) Note(warning string) {
	r.collecting.Lock()
	defer r.collecting.Unlock()
	r.warnings = append(r.warnings, warning)
}

// FlushWarnings passes the warnings on, sorted by file, so that parallel work does not change their order.
func (r *Reader) FlushWarnings() {
	file := func(warning string) string { return warning[:max(strings.Index(warning, ":"), 0)] }
	slices.SortStableFunc(r.warnings, func(a, b string) int { return strings.Compare(file(a), file(b)) })
	for _, warning := range r.warnings {
		r.Warn(warning)
	}
	r.warnings = nil
}

// ReadProject reads the project in a tree, or returns nil if it is none. owner is nil for the root.
// newOrigin is empty unless the repository's origin is about to change.
func (r *Reader) ReadProject(ctx context.Context, owner *Component, v *View, at vcs.Position, newOrigin string) (*Project, error) {
	p := r.newProject(owner, v.Repo, at)
	config, err := r.describe(ctx, p, v)
	if config == nil {
		return nil, err
	}
	bases := []string{newOrigin}
	if newOrigin == "" && v.Repo != nil {
		if bases, err = v.Repo.Bases(ctx, at.Branch); err != nil {
			return nil, err
		}
	}
	local, err := r.readLocal(ctx, p, v)
	if err != nil {
		return nil, err
	}
	if err := r.fillProject(ctx, p, v, config, local, bases); err != nil {
		return nil, err
	}
	if r.components.Add(int64(len(p.Config.Components))) > meta.MaxComponents {
		return nil, fmt.Errorf("%s: the workspace has more than %d components", r.Label(p, p.ConfigPath), meta.MaxComponents)
	}
	return p, nil
}

// ReadOnDisk is ReadProject for the files that are in dir now.
func (r *Reader) ReadOnDisk(ctx context.Context, owner *Component, dir string, repo vcs.Repository) (*Project, error) {
	if !slices.ContainsFunc(r.describersOf(owner), func(d Describer) bool { return d.Describes(dir) }) {
		return nil, nil
	}
	var at vcs.Position
	if repo != nil {
		var err error
		if at, err = repo.Position(ctx); err != nil {
			return nil, err
		}
	}
	if owner == nil {
		return r.ReadProject(ctx, nil, r.RootView(), at, "")
	}
	return r.ReadProject(ctx, owner, r.View(dir, repo), at, "")
}

// describersOf lists the ways in which a component, or for nil the root, can be a project. The first that applies counts.
func (r *Reader) describersOf(owner *Component) []Describer {
	switch {
	case owner == nil && r.manifest != nil:
		return []Describer{r.manifest}
	case owner == nil && r.Others != nil:
		return []Describer{metaFiles{}, r.Others.Submodules()}
	case owner == nil, owner.Project.Kind == MetaFiles:
		return []Describer{metaFiles{}}
	case owner.Project.Kind == Submodules:
		return []Describer{r.Others.Submodules()}
	}
	return nil
}

func (r *Reader) describe(ctx context.Context, p *Project, v *View) (*Description, error) {
	for _, describer := range r.describersOf(p.Owner) {
		if description, err := describer.Describe(ctx, r.files(p, v)); description != nil || err != nil {
			return description, err
		}
	}
	return nil, nil
}

// newProject returns a project that knows only its place. owner is nil for the root.
func (r *Reader) newProject(owner *Component, repo vcs.Repository, at vcs.Position) *Project {
	p := &Project{ID: r.ID, Path: ".", Dir: r.Dir, Repo: repo, RepoPath: r.RepoPath, Owner: owner, Position: at}
	if owner != nil {
		p.ID, p.Path, p.RepoPath, p.Dir = owner.ID, owner.Path, owner.Path, owner.Dir
	}
	return p
}

// fillProject gives a project its settings, pins and components.
func (r *Reader) fillProject(ctx context.Context, p *Project, v *View, config *Description, local *meta.Local, bases []string) (err error) {
	p.Shared, p.Kind, p.Store, p.ConfigPath, p.configFile = config.Config, config.Kind, config.Pins, config.Path, config.Bytes
	p.files = r.files(p, v)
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
	p.Origin = cmp.Or(r.chooseBase(ctx, p, bases), p.Dir)
	p.KeepsBookmarks = slices.ContainsFunc(p.Config.Imports, IsWestImport)
	// For a manifest it only notes the format and the importers, which an impersonal reader needs too.
	if config.Personalize != nil && (!r.isImpersonal || p.Kind == Manifest) {
		config.Personalize(ctx, p)
	}
	for i := range p.Config.Warnings {
		r.Note(p.Config.Warnings[i].Error())
	}
	if r.selection.IgnorePins {
		p.Pins = snapshot.Pins{}
	} else if p.Pins, err = p.Store.Read(ctx); err != nil {
		return err
	}
	if err := r.listComponents(p, local); err != nil {
		return err
	}
	return readNewtIndexes(ctx, r.files(p, v))
}

func readNewtIndexes(ctx context.Context, files Files) (err error) {
	for _, c := range files.project.Components {
		if c.Config.Resolved == "" {
			continue
		}
		if _, c.NewtIndex, err = files.Read(ctx, newtindex.Kept(c.Name)); err != nil {
			return err
		}
	}
	return nil
}

// Label names a project's file in messages.
func (r *Reader) Label(p *Project, file string) string { return r.FromCwd(path.Join(p.Path, file)) }

func (r *Reader) readLocal(ctx context.Context, p *Project, v *View) (*meta.Local, error) {
	was, data, err := r.files(p, v).Read(ctx, meta.LocalPath)
	versioned := errors.Is(err, ErrLinked) || v.Changed[meta.LocalPath] == vcs.File
	switch {
	case err != nil || was == nil || versioned:
	case v.Repo != nil && isBareMarker(was):
		// Each subproject has one, and it overrides nothing: the repositories further out need not be read.
		versioned, err = v.Repo.Tracks(ctx, v.inRepo(meta.LocalPath))
	default:
		versioned, err = v.Brings(ctx, meta.LocalPath)
	}
	if versioned {
		r.Note(r.Label(p, meta.LocalPath) + ": it is versioned, and so ignored\n" +
			"overrides are personal; to use it: " + vcs.UntrackCommand(r.kindAbove(v.Dir), r.Label(p, "."), meta.LocalPath))
		return &meta.Local{}, nil
	}
	if err != nil {
		return nil, err
	}
	p.Local = data
	return meta.ParseLocal(r.Label(p, meta.LocalPath), data)
}

// isBareMarker reports whether a local file is a membership marker as a checkout writes it, and no more.
func isBareMarker(local []byte) bool {
	return bytes.HasPrefix(local, []byte("[member]\n")) && bytes.Count(local, []byte("[")) == 1
}

// chooseBase returns the one of a project's bases at which its relative URLs start. That is the first, unless the
// components were cloned from another. So they stay where they are when a topic is pushed to a fork.
func (r *Reader) chooseBase(ctx context.Context, p *Project, bases []string) string {
	for i := 0; i < len(p.Config.Components) && len(bases) > 1; i++ {
		config := &p.Config.Components[i]
		repo, _ := r.OpenRepo(relpath.OnDisk(p.Dir, config.Path))
		if repo == nil || !repourl.IsRelative(config.URL) {
			continue
		}
		origin, _ := repo.Origin(ctx)
		if found := slices.IndexFunc(bases, func(base string) bool {
			url, err := repourl.Resolve(base, config.URL)
			return err == nil && repourl.Same(url, origin)
		}); found >= 0 {
			return bases[found]
		}
	}
	return cmp.Or(bases...)
}
