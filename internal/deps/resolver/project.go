package resolver

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/projectcfg"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/ryppl"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/meta"
)

// kinds lists the manifests. A new requirement goes into the first that the root has.
func kinds() []manifest.Kind {
	return []manifest.Kind{ryppl.Kind{}, newt.Kind{}, mason.Kind{}, projectcfg.Kind{}}
}

// ManifestPaths lists the files of a root that may ask for versions.
func ManifestPaths() []string {
	var paths []string
	for _, kind := range kinds() {
		paths = append(paths, kind.Path())
	}
	return paths
}

// ManifestIn returns the newt, Ryppl or Mason manifest that dir holds, or "".
func ManifestIn(dir string) string {
	for _, kind := range kinds() {
		data, err := textfile.ReadBytes(filepath.Join(dir, kind.Path()))
		if err != nil || kind.Path() == meta.ConfigPath {
			continue
		}
		if _, err := kind.Parse(kind.Path(), data); !errors.Is(err, manifest.ErrForeign) {
			return kind.Path()
		}
	}
	return ""
}

// A project is the root's manifests, with the edits that a request makes.
type project struct {
	// manifests always ends with project.cfg, even if there is none yet.
	manifests []*rootManifest
	// config and records are what project.cfg said before any edit.
	config  *meta.Project
	records map[string]*record
	// indexes holds the repository.yml that is kept for each component that has one, by the key of its name.
	indexes map[string]*newt.Index
	// urls holds the repositories that the request gives, by the key of their name.
	urls        map[string]string
	dir         string
	isOldFormat bool
}

func (r *Resolver) readProject(ctx context.Context) (*project, error) {
	p := &project{urls: map[string]string{}, dir: r.Root.Dir}
	for _, kind := range kinds() {
		data, err := r.Root.Read(ctx, kind.Path())
		if err != nil {
			return nil, err
		}
		if data == nil && kind.Path() != meta.ConfigPath {
			continue
		}
		m := &rootManifest{kind: kind, label: r.Root.Label(kind.Path()), text: text{path: kind.Path(), data: data}, imported: map[string]*text{}}
		m.read = m.importer(ctx, r)
		if err := m.parse(); err == nil {
			p.manifests = append(p.manifests, m)
		} else if !errors.Is(err, manifest.ErrForeign) {
			return nil, err
		}
	}
	own := p.own()
	config, err := meta.ParseConfig(own.label, own.data)
	if err != nil {
		return nil, err
	}
	old, _ := r.Root.Read(ctx, meta.OldConfigPath)
	p.isOldFormat = config.Format() == 1 || old != nil && own.data == nil
	if p.config, err = config.Project(nil, ""); err != nil {
		return nil, err
	}
	if err := r.readRecords(ctx, p); err != nil {
		return nil, err
	}
	return p, r.readKeptIndexes(ctx, p)
}

// own returns project.cfg.
func (p *project) own() *rootManifest { return p.manifests[len(p.manifests)-1] }

// manifestOf returns the root's manifest of a kind, or nil.
func (p *project) manifestOf(kind manifest.Kind) *rootManifest {
	if at := slices.IndexFunc(p.manifests, func(m *rootManifest) bool { return m.kind == kind }); at >= 0 {
		return p.manifests[at]
	}
	return nil
}

func (p *project) has(kind manifest.Kind) bool { return p.manifestOf(kind) != nil }

// name is how messages call the root.
func (p *project) name() string {
	for _, m := range p.manifests {
		if m.Name != "" {
			return m.Name
		}
	}
	return filepath.Base(p.dir)
}

// isCalled reports whether a manifest of the root gives it that name.
func (p *project) isCalled(name string) bool {
	return slices.ContainsFunc(p.manifests, func(m *rootManifest) bool { return manifest.Key(m.Name) == manifest.Key(name) })
}

func (p *project) admits(name string) bool {
	return !slices.ContainsFunc(p.manifests, func(m *rootManifest) bool { return m.Admits != nil && !m.Admits(name) })
}

// requirer returns the first manifest of the root that requires a name, or nil.
func (p *project) requirer(name string) (*rootManifest, manifest.Requirement) {
	for _, m := range p.manifests {
		if r, ok := m.Find(name); ok {
			return m, r
		}
	}
	return nil, manifest.Requirement{}
}

// place returns the directory for new dependencies.
func (p *project) place() string {
	return cmp.Or(p.config.DepsDir, cmp.Or(p.manifestOf(newt.Kind{}), p.manifests[0]).kind.Place())
}

// urlOf returns the URL of a requirement of the root as project.cfg has to say it. There a relative
// URL starts at the project's origin, and not at its directory.
func (r *Resolver) urlOf(need manifest.Requirement) string {
	if !need.OnDisk || !repourl.IsRelative(need.URL) || r.Root.Origin == r.Root.Dir {
		return need.URL
	}
	return filepath.ToSlash(filepath.Join(r.Root.Dir, need.URL))
}

// Requires reports whether a manifest of the root requires a name.
func (r *Resolver) Requires(ctx context.Context, name string) bool {
	p, err := r.readProject(ctx)
	if err != nil {
		return false
	}
	home, _ := p.requirer(name)
	return home != nil
}
