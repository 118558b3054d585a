package live

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"path"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/choices"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/repoxml"
	"github.com/scmproj/git-scmproj/internal/convert/source"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// manifest is the Describer for a file of west, repo or vcstool. Its paths start at the top of the workspace.
type manifest struct {
	git *git.System
	// format is told from the content unless it is set.
	format formats.Format
	// file is the top manifest, and repoPath the repository that holds it.
	file, repoPath string
	// includes is where the names of included files start. If it is empty, they start beside file or else at the top.
	includes string
}

func (manifest) Describes(string) bool { return true }

// A reading is one manifest as a tree has it.
type reading struct {
	manifest
	tree workspace.Files
	// label names a file in messages.
	label func(file string) string
	// own holds the files that have been read from the tree, by path.
	own map[string]ownFile
	// entries are by name.
	entries map[string]convert.Entry
	// importers has, by name, the entries that manifests are imported from, with their dueRevision.
	importers map[string]vcs.Revision
	// ownPins are those that the files of the manifest's repository give, with no import and no local manifest.
	ownPins func() snapshot.Pins
	// sharing counts the ownPins with each id, and places says where each id stands.
	sharing func() map[vcs.Revision]int
	places  func() map[vcs.Revision][]place
}

// An ownFile is a file as the tree has it, and as the command proposes it to be.
type ownFile struct{ inTree, data []byte }

// newReading starts one that has read nothing. The pins and their places are worked out when they are first needed.
func newReading(m manifest, tree workspace.Files, label func(file string) string) *reading {
	r := &reading{
		manifest: m, tree: tree, label: label,
		own: map[string]ownFile{}, entries: map[string]convert.Entry{}, importers: map[string]vcs.Revision{},
	}
	r.ownPins = sync.OnceValue(func() snapshot.Pins {
		pins, _ := r.readOwnPins(r.ownTree(nil))
		return pins
	})
	r.sharing = sync.OnceValue(func() map[vcs.Revision]int {
		counts := map[vcs.Revision]int{}
		for _, pin := range r.ownPins() {
			counts[pin]++
		}
		return counts
	})
	r.places = sync.OnceValue(r.indexPlaces)
	return r
}

func (m manifest) Describe(ctx context.Context, tree workspace.Files) (*workspace.Description, error) {
	r := newReading(m, tree, tree.Label)
	read, err := r.read(ctx)
	switch {
	case errors.Is(err, fs.ErrNotExist) && tree.View().Committed:
		return nil, nil
	case errors.Is(err, fs.ErrNotExist):
		return nil, refusal.New("there is no "+tree.Label(m.file)+", which is this workspace's manifest", "go to a revision that has it, or name another as west or repo does")
	case err != nil:
		return nil, err
	}
	chosen, err := choices.Read(tree.Dir(), r.format)
	if err != nil {
		return nil, err
	}
	components := make([]meta.Component, len(read.Entries))
	for i, entry := range read.Entries {
		r.entries[entry.Name] = entry
		components[i] = r.componentOf(ctx, entry)
		components[i].Optional = !chosen.Wants(read, entry)
	}
	config, err := meta.NewConfig(tree.Label(m.file), components)
	if err != nil {
		return nil, err
	}
	return &workspace.Description{
		Config: config, Kind: workspace.Manifest, Path: m.file, Bytes: r.own[m.file].inTree, Pins: r,
		Personalize: func(_ context.Context, p *workspace.Project) {
			p.KeepsBookmarks, p.Importers = r.format == formats.West, slices.Collect(maps.Keys(r.importers))
		},
	}, nil
}

// read returns the entries, once they have passed the checks on a stranger's project.
func (r *reading) read(ctx context.Context) (read convert.Manifest, err error) {
	imports := &imports{reading: r, urls: map[string]string{}}
	defer imports.clones.Close()
	input, err := r.input(r.viewTree(ctx))
	if err != nil {
		return read, err
	}
	if r.format == "" {
		if r.format, err = formats.Detect(input.File); err != nil {
			return read, err
		}
	}
	input.Open = func(entry convert.Entry) (convert.Tree, error) { return imports.open(ctx, entry) }
	if r.repoPath == repoxml.ManifestsDir && !r.tree.View().Committed {
		err = source.AddLocalManifests(&input, r.tree.Dir(), r.tree.Reader().Cwd)
	}
	if err == nil {
		read, err = r.format.Read(input)
	}
	if err := cmp.Or(err, convert.Check(read.Entries...)); err != nil {
		return read, err
	}
	return read, imports.checkURLs(ctx, read.Entries)
}

// input reads the top file. The files' paths start at the top of the workspace.
func (r *reading) input(tree fileSource) (in convert.Input, err error) {
	roots := []string{r.includes}
	if r.includes == "" {
		roots = []string{path.Dir(r.file), "."}
	}
	in.Tree = includeTree{fileSource: tree, roots: roots, label: r.label}
	in.File, err = includeTree{fileSource: tree, roots: []string{"."}, label: r.label}.ReadFile(r.file)
	return in, err
}

// componentOf gives an entry that has no pin a revision where one is known: the commit whose manifests were read,
// or that of its tag. A checkout then puts the tree back there, and status can tell when it has left.
func (r *reading) componentOf(ctx context.Context, entry convert.Entry) meta.Component {
	c := entry.Component
	switch c.Personal = isPersonal(entry); {
	case entry.Pin != "" && c.Personal:
		c.Revision = string(entry.Pin)
	case entry.Pin != "" || c.Revision != "":
	case r.importers[entry.Name] != "":
		c.Revision = string(r.importers[entry.Name])
	default:
		if repo := r.cloneOf(entry); repo != nil {
			c.Revision = string(repo.FollowedTag(ctx, vcs.Source{Branch: entry.Branch}))
		}
	}
	return c
}

// cloneOf returns the git repository at an entry's path, or nil.
func (r *reading) cloneOf(entry convert.Entry) *git.Repository {
	if r.tree.Reader().Door().Check(entry.Path) != nil {
		return nil
	}
	repo, _ := r.git.At(relpath.OnDisk(r.tree.Dir(), entry.Path))
	return repo
}

// isPersonal reports whether only a local manifest lists the entry.
func isPersonal(entry convert.Entry) bool {
	return repoxml.HasLocalGroup(entry.Groups)
}
