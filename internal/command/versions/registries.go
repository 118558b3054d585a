package versions

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// sources lists the registries in the order in which they are asked.
func (ch Chooser) sources(ctx context.Context, w *workspace.Workspace, origin string, declared []meta.Registry) ([]registry.Source, error) {
	var known []registry.Source
	for _, section := range declared {
		location, err := mirrors.Locate(w.Dir, origin, section.URL)
		if err != nil {
			return nil, err
		}
		known = append(known, registry.Source{Name: section.Name, URL: section.URL, Location: location})
	}
	settings, err := ch.Git.Settings(ctx, w.Dir, "scmproj.registry")
	if err != nil {
		return nil, err
	}
	// As with any git setting, the repository's own beats the user's.
	slices.Reverse(settings)
	for _, list := range append(settings, os.Getenv("MASON_REGISTRY")) {
		for _, source := range registry.ParseList(list) {
			known = append(known, withAbsolutePath(source, w.Dir))
		}
	}
	var sources []registry.Source
	for _, given := range ch.Registries {
		if at := slices.IndexFunc(known, func(s registry.Source) bool { return s.Name == given }); at >= 0 {
			sources = append(sources, known[at])
		} else {
			sources = append(sources, withAbsolutePath(registry.Parse(given), w.Cwd))
		}
	}
	return append(sources, known...), nil
}

// withAbsolutePath makes the path of a registry absolute, starting from dir.
func withAbsolutePath(source registry.Source, dir string) registry.Source {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(source.URL, "~/") {
		source.URL = filepath.Join(home, source.URL[1:])
	}
	source.URL = repourl.From(dir, source.URL)
	// What a registry gives goes into project.cfg, and the user's password must not.
	if source.Location = source.URL; repourl.Mask(source.URL) != source.URL {
		source.URL = repourl.WithoutLogin(source.URL)
	}
	return source
}
