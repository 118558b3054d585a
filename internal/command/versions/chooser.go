package versions

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// A Chooser chooses versions for a workspace. It holds the tools and the options of the command line.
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
	// Note is given remarks that are not warnings.
	Note func(text string)

	// relyOn, if set, is told of each file of the root before it is read, as the user may edit it during a download.
	relyOn func(paths ...string)
}

// Resolver returns a resolver for the workspace's root, which need not be a project yet. Close its Remotes after use.
func (ch Chooser) Resolver(ctx context.Context, w *workspace.Workspace) (*resolver.Resolver, error) {
	root, config, err := describeRoot(ctx, w)
	if err != nil {
		return nil, err
	}
	if ch.relyOn != nil {
		root.Read = func(ctx context.Context, file string) ([]byte, error) {
			ch.relyOn(file)
			return w.ReadFile(ctx, file)
		}
	}
	sources, err := ch.sources(ctx, w, root.Origin, config.Registries)
	if err != nil {
		return nil, err
	}
	pool := &mirrors.Pool{Git: ch.Git, Settings: w.Setting, Warn: w.Warn, Watch: watcher(w)}
	return &resolver.Resolver{
		Root: root, Remotes: pool, Jobs: w.NetworkJobs(),
		Registries: &registry.Set{Sources: sources, Remotes: pool},
		Public:     &registry.Set{Sources: []registry.Source{registry.Public()}, Remotes: pool},
		Compiler:   sync.OnceValue(func() version.Version { return ch.compiler(ctx) }),
	}, nil
}

func describeRoot(ctx context.Context, w *workspace.Workspace) (resolver.Root, *meta.Project, error) {
	root := resolver.Root{
		Dir: w.Dir, Origin: w.Dir, Read: w.ReadFile, Label: w.FromCwd,
		Checkouts: map[string]vcs.Repository{}, StandIns: map[string]string{},
	}
	if w.Repo != nil {
		base, err := vcs.BaseOf(ctx, w.Repo)
		if err != nil {
			return root, nil, err
		}
		root.Origin = cmp.Or(base, w.Dir)
	}
	if workspace.ConfigPathIn(w.Dir) == "" {
		return root, &meta.Project{}, nil
	}
	survey, err := w.Load(ctx, workspace.Selection{})
	if err != nil {
		return root, nil, err
	}
	root.Pins, root.Origin = survey.Root.Pins, survey.Root.Origin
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

// watcher shows each fetch as the engine shows its own.
func watcher(w *workspace.Workspace) func(context.Context, string) (context.Context, func()) {
	if w.Events == nil {
		return nil
	}
	return func(ctx context.Context, url string) (context.Context, func()) {
		name := repourl.BaseName(url)
		w.Emit(workspace.Queued, name)
		return w.StartWork(ctx, name, "listing versions"), func() { w.Emit(workspace.Finished, name) }
	}
}

func (ch Chooser) compiler(ctx context.Context) version.Version {
	if ch.Compiler.Known() {
		return ch.Compiler
	}
	out, _ := ch.Runner.Run(ctx, proc.Command{Name: "chpl", Args: []string{"--version"}})
	for word := range strings.FieldsSeq(string(out.Stdout)) {
		if found, err := version.Parse(word); err == nil {
			return found
		}
	}
	return version.Version{}
}

// Consult calls ask with a resolver for the workspace, and closes that afterwards.
func Consult[Answer any](ctx context.Context, ch Chooser, w *workspace.Workspace, ask func(*resolver.Resolver) (Answer, error)) (answer Answer, err error) {
	r, err := ch.Resolver(ctx, w)
	if err != nil {
		return answer, err
	}
	defer r.Remotes.Close()
	defer w.Emit(workspace.Ended, "")
	return ask(r)
}

// Solve resolves a request, asking the user if there is a conflict that nobody has said how to settle.
func (ch Chooser) Solve(ctx context.Context, w *workspace.Workspace, request resolver.Request) (*resolver.Resolution, error) {
	request.OnConflict = ch.OnConflict
	return Consult(ctx, ch, w, func(r *resolver.Resolver) (*resolver.Resolution, error) {
		resolution, err := r.Resolve(ctx, request)
		conflict, ok := errors.AsType[*resolver.Conflict](err)
		if !ok || !conflict.IsOpen || ch.Choose == nil {
			return resolution, err
		}
		w.Emit(workspace.Ended, "")
		if request.OnConflict = ch.Choose(ctx, conflict); request.OnConflict == meta.OnConflictAbort {
			return nil, errors.New("nothing was changed")
		}
		return r.Resolve(ctx, request)
	})
}
