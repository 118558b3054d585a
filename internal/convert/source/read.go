package source

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/convert/repoxml"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// A Request says which manifest to read, for which project.
type Request struct {
	// File is absolute. If it is empty, Data is the manifest.
	File string
	Data []byte
	// Format is told from the content unless it is set.
	Format formats.Format
	// BaseURL, if set, is the URL of the manifest's repository, where its relative URLs start.
	BaseURL string
	// Root is the project's directory, and Cwd where the names in messages start.
	Root, Cwd string
	Git       *git.System
	// AtHand fetches nothing: what is imported from a repository with no clone in the workspace is left out.
	AtHand bool
}

// A Source is a manifest that has been read, as a whole team has it, and has passed the checks on a stranger's project.
type Source struct {
	convert.Manifest
	Format formats.Format
	// Label names the file in messages, and Name in the project's record of imports; a stream has no Name.
	Label, Name string
	// IsOwn is set for the .gitmodules of the project's own repository.
	IsOwn bool
	// Importers names the west projects whose own manifests were read.
	Importers []string
	// Unanchored is set when there are relative URLs, and nothing says where they start.
	Unanchored bool
	// RelativeURLs holds, by the entry's name, each URL that the manifest gives as a relative one.
	RelativeURLs map[string]string
	// Personal is set for the manifest of a workspace of west or repo, unless it was read AtHand.
	Personal *Personal
}

// Read reads the manifest.
func Read(ctx context.Context, request Request) (*Source, error) {
	if isSameFile(filepath.Dir(request.File), request.Root) && request.File != "" {
		// The two may be spelt through different symbolic links.
		request.File = filepath.Join(request.Root, filepath.Base(request.File))
	}
	input, home, err := request.input()
	if err != nil {
		return nil, err
	}
	s := &Source{Format: request.Format, Label: input.File.Name, Name: request.recordName(), RelativeURLs: map[string]string{}}
	if s.Format == "" {
		if s.Format, err = formats.Detect(input.File); err != nil {
			return nil, err
		}
	}
	s.IsOwn = s.Format == formats.Gitmodules && request.File == filepath.Join(request.Root, gitmodules.FileName)
	origins, err := request.newOrigins(ctx, s.Format, home)
	if err != nil {
		return nil, err
	}
	base, err := request.base(ctx, s.Format, home)
	if err != nil {
		return nil, err
	}
	projects := &projects{Request: request, origins: origins, base: base, opened: map[string]convert.Tree{}}
	defer projects.clones.Close()
	input.Open = func(project convert.Entry) (convert.Tree, error) {
		if !project.OnlyHoldsManifest {
			s.Importers = append(s.Importers, project.Name)
		}
		return projects.open(ctx, project)
	}
	read := func(input convert.Input) (convert.Manifest, error) { return s.read(ctx, input, projects) }
	if s.Manifest, err = read(input); err != nil {
		return nil, err
	}
	if s.Personal, err = request.readPersonal(s, input, read); err != nil {
		return nil, err
	}
	return s, request.takePins(ctx, s, home)
}

// read returns the components that a manifest lists, checked and with URLs that fit the project.
func (s *Source) read(ctx context.Context, input convert.Input, from *projects) (convert.Manifest, error) {
	manifest, err := s.Format.Read(input)
	if err != nil {
		return manifest, err
	}
	manifest.Entries = slices.DeleteFunc(manifest.Entries, func(entry convert.Entry) bool { return entry.OnlyHoldsManifest })
	if err := convert.Check(manifest.Entries...); err != nil {
		return manifest, err
	}
	// The project's own submodules are checked like its other components, when one has to be cloned.
	if !s.IsOwn && !from.AtHand {
		if err := from.origins.check(ctx, manifest.Entries...); err != nil {
			return manifest, err
		}
	}
	return manifest, from.anchor(ctx, s, manifest.Entries, from.base)
}

func isSameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// input returns the manifest, and the directory of the repository that it most likely came with.
func (r Request) input() (in convert.Input, home string, err error) {
	if r.File == "" {
		return convert.Input{File: convert.File{Name: "standard input", Data: r.Data}, Tree: convert.Dirs{Roots: []string{r.Cwd}, Cwd: r.Cwd}}, "", nil
	}
	home = filepath.Dir(r.File)
	if top := r.repoClient(); top != "" {
		home = filepath.Join(top, repoxml.ManifestsDir)
	}
	// Both west and repo start an included name at the top of the manifest's repository, which
	// usually is the manifest's own directory.
	roots := []string{home}
	if top, _ := r.Git.Around(home); top != nil && top.Dir() != home {
		roots = append(roots, top.Dir())
	}
	in.Tree = convert.Dirs{Roots: roots, Cwd: r.Cwd}
	in.File, err = readFile(r.File, r.Cwd)
	return in, home, err
}

func readFile(name, cwd string) (convert.File, error) {
	file := convert.File{Name: convert.Label(cwd, name)}
	var err error
	if file.Data, err = textfile.ReadBytes(name); errors.Is(err, fs.ErrNotExist) {
		return file, refusal.New("there is no file "+file.Name, "name a .gitmodules, west.yml, .repos or repo XML file, or - for standard input")
	}
	return file, err
}

// recordName is the manifest's path in the project. One that lies outside is known by its file name
// alone, since each colleague keeps it somewhere else.
func (r Request) recordName() string {
	if r.File == "" {
		return ""
	}
	name, err := filepath.Rel(r.Root, r.File)
	if err != nil || !filepath.IsLocal(name) {
		name = filepath.Base(r.File)
	}
	return cmp.Or(vet.UsableName(filepath.ToSlash(name)), "manifest")
}

// takePins gives another repository's submodules the commits that its index has for them.
func (r Request) takePins(ctx context.Context, s *Source, home string) error {
	if s.Format != formats.Gitmodules || s.IsOwn || home == "" {
		return nil
	}
	repo, err := r.Git.At(home)
	if err != nil {
		return nil
	}
	staged, err := repo.Staged(ctx)
	for i, entry := range s.Entries {
		if link := staged[entry.Path]; link.IsGitlink() {
			s.Entries[i].Pin = link.ID
		}
	}
	return err
}
