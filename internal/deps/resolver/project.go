package resolver

import (
	"cmp"
	"context"
	"errors"
	"path"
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
	// sheets always ends with project.cfg, even if there is none yet.
	sheets []*sheet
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

// A sheet is one manifest of the root.
type sheet struct {
	*manifest.Manifest
	text
	kind  manifest.Kind
	label string
	// imported holds, by label, the files that it brings in, and read reads them.
	imported map[string]*text
	read     manifest.Importer
}

// A text is a file of the root, with the edits that a request makes.
type text struct {
	path     string
	data     []byte
	isEdited bool
}

// title stands for the root in required-by and guessed-past.
func (s *sheet) title() string { return path.Base(s.kind.Path()) }

func (s *sheet) parse() (err error) {
	s.Manifest, err = manifest.Parse(s.kind, s.label, s.data, s.read)
	return err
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
		s := &sheet{kind: kind, label: r.Root.Label(kind.Path()), text: text{path: kind.Path(), data: data}, imported: map[string]*text{}}
		s.read = s.importer(ctx, r)
		if err := s.parse(); err == nil {
			p.sheets = append(p.sheets, s)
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

func (p *project) own() *sheet { return p.sheets[len(p.sheets)-1] }

// sheet returns the root's manifest of a kind, or nil.
func (p *project) sheet(kind manifest.Kind) *sheet {
	if at := slices.IndexFunc(p.sheets, func(s *sheet) bool { return s.kind == kind }); at >= 0 {
		return p.sheets[at]
	}
	return nil
}

// name is how messages call the root.
func (p *project) name() string {
	for _, s := range p.sheets {
		if s.Name != "" {
			return s.Name
		}
	}
	return filepath.Base(p.dir)
}

// isCalled reports whether a manifest of the root gives it that name.
func (p *project) isCalled(name string) bool {
	return slices.ContainsFunc(p.sheets, func(s *sheet) bool { return manifest.Key(s.Name) == manifest.Key(name) })
}

func (p *project) admits(name string) bool {
	return !slices.ContainsFunc(p.sheets, func(s *sheet) bool { return s.Admits != nil && !s.Admits(name) })
}

// requirer returns the first manifest of the root that requires a name, or nil.
func (p *project) requirer(name string) (*sheet, manifest.Requirement) {
	for _, s := range p.sheets {
		if r, ok := s.Find(name); ok {
			return s, r
		}
	}
	return nil, manifest.Requirement{}
}

// place returns the directory for new dependencies.
func (p *project) place() string {
	return cmp.Or(p.config.DepsDir, cmp.Or(p.sheet(newt.Kind{}), p.sheets[0]).kind.Place())
}

// urlOf returns the URL of a requirement of the root as project.cfg has to say it. There a relative
// URL starts at the project's origin, and not at its directory.
func (r *Resolver) urlOf(need manifest.Requirement) string {
	if !need.OnDisk || !repourl.IsRelative(need.URL) || r.Root.Origin == r.Root.Dir {
		return need.URL
	}
	return filepath.ToSlash(filepath.Join(r.Root.Dir, need.URL))
}
