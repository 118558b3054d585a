package source

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/choices"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/repoxml"
)

// Personal is what the user has made of a manifest in their workspace of west or repo.
type Personal struct {
	// Manifest has repo's local manifests applied.
	convert.Manifest
	Choices choices.Choices
}

// repoClient returns the top directory of the workspace of repo whose manifest is File, or "".
func (r Request) repoClient() string {
	if !strings.HasSuffix(filepath.ToSlash(r.File), "/"+repoxml.ClientManifest) {
		return ""
	}
	return filepath.Dir(filepath.Dir(r.File))
}

// toolTop returns the top directory of the workspace that west or repo has set up from File, or "".
func (r Request) toolTop(format formats.Format) string {
	if format == formats.Repo {
		return r.repoClient()
	}
	if format == formats.West && r.File != "" && isSameFile(r.File, filepath.Join(r.Root, westManifest(r.Root))) {
		return r.Root
	}
	return ""
}

// readPersonal returns nil if the manifest is no workspace's. read reads it once more, for the local manifests.
func (r Request) readPersonal(s *Source, input convert.Input, read func(convert.Input) (convert.Manifest, error)) (_ *Personal, err error) {
	top := r.toolTop(s.Format)
	if top == "" || r.AtHand {
		return nil, nil
	}
	personal := &Personal{Manifest: s.Manifest}
	if personal.Choices, err = choices.Read(top, s.Format); err != nil || s.Format != formats.Repo {
		return personal, err
	}
	if err := AddLocalManifests(&input, top, r.Cwd); err != nil {
		return nil, err
	}
	personal.Manifest, err = read(input)
	s.Omissions = personal.Omissions
	return personal, err
}

// AddLocalManifests gives the input those of the workspace of repo at top. Their names in messages start at cwd.
func AddLocalManifests(input *convert.Input, top, cwd string) (err error) {
	input.AmendmentsOf = func(path string) ([]convert.File, error) {
		return localManifests(filepath.Join(top, repoxml.SubmanifestDir(path)), cwd)
	}
	input.Amendments, err = localManifests(filepath.Join(top, repoxml.ClientDir), cwd)
	return err
}

func localManifests(dir, cwd string) (files []convert.File, err error) {
	names, _ := fs.Glob(os.DirFS(dir), "local_manifests/*.xml")
	for _, name := range names {
		file, err := readFile(filepath.Join(dir, name), cwd)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}
