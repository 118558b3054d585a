package versions

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/manifest"
	"github.com/scmproj/git-scmproj/internal/proc"
	"github.com/scmproj/git-scmproj/internal/registry"
	"github.com/scmproj/git-scmproj/internal/remotes"
	"github.com/scmproj/git-scmproj/internal/repourl"
	"github.com/scmproj/git-scmproj/internal/resolver"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/version"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// Chooser is what the commands about versions are given, beside a workspace.
type Chooser struct {
	Git    *git.System
	Runner *proc.Runner
	// Registries are those of the command line: each a location, or the name of one that is set up.
	Registries []string
	// Compiler is the version of Chapel to choose for. If not Known, chpl is asked.
	Compiler   version.Version
	OnConflict meta.ConflictChoice
	// Choose, if set, asks the user how to settle a conflict.
	Choose func(context.Context, *resolver.Conflict) meta.ConflictChoice
	// Note hears of what is worth a remark, and no warning.
	Note func(text string)
}

// Resolver returns one for the workspace's root, which need not be a project yet. Close its Remotes after use.
func (v Chooser) Resolver(ctx context.Context, w *workspace.Workspace) (*resolver.Resolver, error) {
	root, config, err := describeRoot(ctx, w)
	if err != nil {
		return nil, err
	}
	sources, err := v.sources(ctx, w, root.Origin, config.Registries)
	if err != nil {
		return nil, err
	}
	pool := &remotes.Pool{Git: v.Git, Settings: w.Setting, Warn: w.Warn, Watch: watcher(w)}
	return &resolver.Resolver{
		Root: root, Remotes: pool, Jobs: w.NetworkJobs(),
		Registries: &registry.Set{Sources: sources, Remotes: pool},
		Public:     &registry.Set{Sources: []registry.Source{registry.Public()}, Remotes: pool},
		Compiler:   sync.OnceValue(func() version.Version { return v.compiler(ctx) }),
	}, nil
}

func describeRoot(ctx context.Context, w *workspace.Workspace) (resolver.Root, *meta.Project, error) {
	root := resolver.Root{
		Dir: w.Dir, Origin: w.Dir, Read: w.ReadFile, Label: w.FromCwd,
		Checkouts: map[string]vcs.Repository{}, StandIns: map[string]string{},
	}
	if w.Repo != nil {
		origin, err := w.Repo.Origin(ctx)
		if err != nil {
			return root, nil, err
		}
		if origin != "" {
			root.Origin = origin
		}
	}
	if workspace.ConfigPathIn(w.Dir) == "" {
		return root, &meta.Project{}, nil
	}
	survey, err := w.Load(ctx, workspace.Selection{})
	if err != nil {
		return root, nil, err
	}
	root.Pins = survey.Root.Pins
	for _, c := range survey.Root.Components {
		if c.Repo != nil {
			root.Checkouts[c.Name] = c.Repo
		}
		if c.Config.SharedURL != "" && c.Config.URL != c.Config.SharedURL {
			root.StandIns[c.Config.SharedURL] = c.Config.URL
		}
	}
	return root, survey.Root.Config, nil
}

// sources lists the registries in the order in which they are asked.
func (v Chooser) sources(ctx context.Context, w *workspace.Workspace, origin string, declared []meta.Registry) ([]registry.Source, error) {
	var known []registry.Source
	for _, section := range declared {
		location, err := remotes.Locate(w.Dir, origin, section.URL)
		if err != nil {
			return nil, err
		}
		known = append(known, registry.Source{Name: section.Name, URL: section.URL, Location: location})
	}
	settings, err := v.Git.Settings(ctx, w.Dir, "scmproj.registry")
	if err != nil {
		return nil, err
	}
	// As with any git setting, the repository's own beats the user's.
	slices.Reverse(settings)
	for _, list := range append(settings, os.Getenv("MASON_REGISTRY")) {
		for _, source := range registry.ParseList(list) {
			known = append(known, located(source, w.Dir))
		}
	}
	var sources []registry.Source
	for _, given := range v.Registries {
		if at := slices.IndexFunc(known, func(s registry.Source) bool { return s.Name == given }); at >= 0 {
			sources = append(sources, known[at])
		} else {
			sources = append(sources, located(registry.Parse(given), w.Cwd))
		}
	}
	return append(sources, known...), nil
}

// located makes the path of a registry absolute, starting from dir.
func located(source registry.Source, dir string) registry.Source {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(source.URL, "~/") {
		source.URL = filepath.Join(home, source.URL[1:])
	} else if repourl.IsPath(source.URL) && !filepath.IsAbs(source.URL) {
		source.URL = filepath.Join(dir, source.URL)
	}
	// What a registry gives goes into project.cfg, and the user's password must not.
	if source.Location = source.URL; repourl.Mask(source.URL) != source.URL {
		source.URL = manifest.WithoutLogin(source.URL)
	}
	return source
}

// watcher shows each fetch as the engine shows its own.
func watcher(w *workspace.Workspace) func(context.Context, string) (context.Context, func()) {
	if w.Events == nil {
		return nil
	}
	return func(ctx context.Context, url string) (context.Context, func()) {
		name := repourl.BaseName(url)
		report := func(transfer vcs.Transfer) {
			w.Events(workspace.Event{Kind: workspace.Running, Path: name, Transfer: transfer})
		}
		w.Events(workspace.Event{Kind: workspace.Queued, Path: name})
		report(vcs.Transfer{Phase: "listing versions"})
		return vcs.WithProgress(ctx, report), func() { w.Events(workspace.Event{Kind: workspace.Finished, Path: name}) }
	}
}

func (v Chooser) compiler(ctx context.Context) version.Version {
	if v.Compiler.Known() {
		return v.Compiler
	}
	out, _ := v.Runner.Run(ctx, proc.Command{Name: "chpl", Args: []string{"--version"}})
	for word := range strings.FieldsSeq(string(out.Stdout)) {
		if found, err := version.Parse(word); err == nil {
			return found
		}
	}
	return version.Version{}
}

// Consult runs a question past a resolver for the workspace.
func Consult[Answer any](ctx context.Context, v Chooser, w *workspace.Workspace, ask func(*resolver.Resolver) (Answer, error)) (answer Answer, err error) {
	r, err := v.Resolver(ctx, w)
	if err != nil {
		return answer, err
	}
	defer r.Remotes.Close()
	defer endProgress(w)
	return ask(r)
}

func endProgress(w *workspace.Workspace) {
	if w.Events != nil {
		w.Events(workspace.Event{Kind: workspace.Ended})
	}
}

// Solve resolves a request, asking the user if there is a conflict that nobody has said how to settle.
func (v Chooser) Solve(ctx context.Context, w *workspace.Workspace, request resolver.Request) (*resolver.Resolution, error) {
	request.OnConflict = v.OnConflict
	return Consult(ctx, v, w, func(r *resolver.Resolver) (*resolver.Resolution, error) {
		resolution, err := r.Resolve(ctx, request)
		conflict, ok := errors.AsType[*resolver.Conflict](err)
		if !ok || !conflict.IsOpen || v.Choose == nil {
			return resolution, err
		}
		endProgress(w)
		if request.OnConflict = v.Choose(ctx, conflict); request.OnConflict == meta.OnConflictAbort {
			return nil, errors.New("nothing was changed")
		}
		return r.Resolve(ctx, request)
	})
}
