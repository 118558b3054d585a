package resolver

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A packageScan is what the pkg.yml files of the root, or of one candidate, declare.
type packageScan struct {
	declarations []declaration
	warnings     []string
}

// A declaration is a repository that a package asks for.
type declaration struct {
	*edge
	// patches is the directory of those that the package has for it, if any.
	patches string
}

// isPackageFile reports whether a scan needs a file, by its path from the top of a tree.
func isPackageFile(search newt.Search, file string) bool {
	return (path.Base(file) == newt.PackageFile || newt.IsPatch(file)) && search.Reaches(path.Dir(file))
}

// scanPackages returns the root's scan, and then those of the candidates. Each is made once.
func (o *outcome) scanPackages(ctx context.Context, candidates []*candidate) ([]*packageScan, error) {
	var err error
	if o.ownPackages == nil {
		if o.ownPackages, err = o.scanRoot(ctx); err != nil {
			return nil, err
		}
	}
	err = parallel.Each(o.Jobs, candidates, func(c *candidate) (err error) {
		if c.contents.packages == nil {
			c.contents.packages, err = o.scanCandidate(ctx, c)
		}
		return err
	})
	scans := []*packageScan{o.ownPackages}
	for _, c := range candidates {
		scans = append(scans, c.contents.packages)
	}
	return scans, err
}

func (o *outcome) scanRoot(ctx context.Context) (*packageScan, error) {
	search, files := newt.SearchIn(o.project.manifestOf(newt.Kind{}).Manifest, ""), map[string][]byte{}
	// The packages of a dependency are read at its version, wherever its tree lies.
	isDependency := map[string]bool{}
	for _, rec := range o.project.records {
		isDependency[rec.Path] = rec.Resolved != ""
	}
	err := fs.WalkDir(os.DirFS(o.Root.Dir), ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil, file == ".":
			// newt too passes over a directory that it cannot read.
		case entry.IsDir() && (!search.Enters(file) || isDependency[file]):
			return fs.SkipDir
		case entry.Type().IsRegular() && isPackageFile(search, file):
			files[file], err = o.Root.Read(ctx, file)
			return err
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return o.scan(ctx, nil, files)
}

func (o *outcome) scanCandidate(ctx context.Context, c *candidate) (*packageScan, error) {
	search := newt.SearchIn(o.project.manifestOf(newt.Kind{}).Manifest, c.of.name)
	err := vcs.ErrUnknownRevision
	// The mirror comes first, as a partial clone would download each file by itself.
	for _, reader := range slices.Backward(c.contents.readers) {
		var files map[string][]byte
		if files, err = reader.ReadFiles(ctx, c.contents.revision, func(file string) bool { return isPackageFile(search, file) }); err == nil {
			return o.scan(ctx, c, files)
		}
	}
	if c.contents.isPartial {
		return &packageScan{}, nil
	}
	return nil, fmt.Errorf("cannot read the packages of %s: %w", c, err)
}

// scan reads the files of a candidate, or for nil of the root. A fault in the root's is the user's to mend, and an error.
func (o *outcome) scan(ctx context.Context, c *candidate, files map[string][]byte) (*packageScan, error) {
	scan, names := &packageScan{}, slices.Sorted(maps.Keys(files))
	top, label := filepath.ToSlash(o.Root.Dir), o.Root.Label
	if c != nil {
		top, label = path.Join(newt.Kind{}.Place(), c.of.name), func(file string) string { return "@" + c.of.name + "/" + file }
	}
	for _, file := range names {
		if path.Base(file) != newt.PackageFile || !newt.MayDeclare(files[file]) {
			continue
		}
		pkg := newt.Package{File: label(file), Dir: path.Join(top, path.Dir(file)), Data: files[file], Import: o.packageImporter(ctx)}
		needs, err := pkg.Declared(o.wants)
		edges, urlErr := o.edgesOfPackage(ctx, c, needs)
		if err != nil && c == nil && newt.Declares(files[file]) || urlErr != nil {
			return nil, cmp.Or(err, urlErr)
		}
		if err != nil {
			scan.warnings = append(scan.warnings, refusal.Because("", err).Problem+"\nany repositories that it declares are left out")
		}
		for _, e := range edges {
			d, dir := declaration{edge: e}, newt.PatchDir(path.Dir(file), e.Name)
			if slices.ContainsFunc(names, func(name string) bool { return path.Dir(name) == dir && newt.IsPatch(name) }) {
				d.patches = label(dir)
			}
			scan.declarations = append(scan.declarations, d)
		}
	}
	return scan, nil
}

func (o *outcome) edgesOfPackage(ctx context.Context, c *candidate, needs []manifest.Requirement) (edges []*edge, err error) {
	if c != nil {
		err = o.followAll(ctx, c, needs)
		return o.edgesFor(c, needs, declared), err
	}
	for _, need := range needs {
		need.URL = o.urlOf(need)
		edges = append(edges, &edge{Requirement: need, requirer: newt.PackageFile, weight: declared})
	}
	return edges, nil
}

// packageImporter reads what a pkg.yml imports: a file of the project, or of one of its repositories.
func (o *outcome) packageImporter(ctx context.Context) manifest.Importer {
	return func(name string) (string, []byte, error) {
		repository, inside := newt.SplitPath(name)
		if repository == "" {
			file, data, err := o.importFromRoot(ctx, name)
			return o.Root.Label(file), data, err
		}
		c := o.chosen[o.packages[manifest.Key(repository)]]
		if c == nil {
			return "", nil, fmt.Errorf("the project has no repository %s", repository)
		}
		file, data, err := c.contents.importer(ctx)(inside)
		return "@" + c.of.name + "/" + file, data, err
	}
}
