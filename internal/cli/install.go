package cli

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/hooks"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/ui"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/meta"
)

// An installer is install, or with remove set its reverse.
type installer struct {
	*invocation
	remove             bool
	global, brz, hooks bool
	document           installDocument
}

type installDocument struct {
	DryRun bool `json:"dryRun"`
	// Drivers holds the paths of the repositories, or "global".
	Drivers []string       `json:"drivers"`
	Plugin  string         `json:"plugin,omitempty"`
	Hooks   []hooks.Change `json:"hooks,omitempty"`
}

func newInstallCommand(inv *invocation) *cobra.Command {
	return (&installer{invocation: inv}).command(&cobra.Command{
		Use:   "install",
		Short: "Register the merge driver, or add hooks",
		Long: `Register the merge driver for the snapshot and project.cfg, in the config and info/attributes of this
project's repository and its subprojects'. "init", "clone" and "checkout" do that unasked.

With --global it is registered for all your repositories, those that plain git cloned too. With --brz,
a small Breezy plugin does the same for "brz merge".

With --hooks, plain "git switch", "git pull" and "git bisect" carry the components along, and "git push"
stops at a pin that is not published. A hook of your own is never overwritten.`,
		Example: `  git scmproj install --hooks
  git scmproj install --global
  git scmproj install --brz`,
	})
}

func (i *installer) command(cmd *cobra.Command) *cobra.Command {
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return i.run(cmd.Context()) }
	cmd.Flags().BoolVar(&i.global, "global", false, "the driver in your global git settings, for every repository")
	cmd.Flags().BoolVar(&i.brz, "brz", false, "the Breezy plugin, for every Bazaar tree")
	cmd.Flags().BoolVar(&i.hooks, "hooks", false, "the git hooks of this project and its subprojects")
	return cmd
}

func (i *installer) run(ctx context.Context) error {
	i.document = installDocument{DryRun: i.dryRun, Drivers: []string{}}
	isBare := !i.global && !i.brz && !i.hooks
	for _, part := range []struct {
		chosen bool
		do     func(context.Context) error
	}{
		{isBare || i.hooks && !i.remove, i.inWorkspace},
		{i.hooks || isBare && i.remove, i.inHooks},
		{i.global, i.everywhere},
		{i.brz, i.inBreezy},
	} {
		if !part.chosen {
			continue
		}
		if err := part.do(ctx); err != nil {
			return err
		}
	}
	if i.json {
		return ui.JSON(i.console, i.document)
	}
	return nil
}

// change does one part of the work, unless this is a dry run, and says so.
func (i *installer) change(what string, do func() error) error {
	planned, done := "Would install ", "Installed "
	if i.remove {
		planned, done = "Would remove ", "Removed "
	}
	if i.dryRun {
		if !i.json {
			i.console.Say(planned + what + ".")
		}
		return nil
	}
	if err := do(); err != nil {
		return err
	}
	i.done(done + what + ".")
	return nil
}

func (i *installer) driver() string {
	if i.remove {
		return ""
	}
	return programWord() + " merge-driver"
}

func (i *installer) everywhere(ctx context.Context) error {
	i.document.Drivers = append(i.document.Drivers, "global")
	return i.change("the merge driver in your global git settings", func() error {
		return i.app().Git().UseMergeDriverEverywhere(ctx, i.driver())
	})
}

func (i *installer) inBreezy(context.Context) error {
	plugin := bzr.UserPlugin()
	i.document.Plugin = plugin.Dir
	return i.change("the Breezy plugin in "+plugin.Dir, func() error {
		if i.remove {
			return plugin.Uninstall()
		}
		program, err := os.Executable()
		if err != nil {
			return err
		}
		return plugin.Install(program)
	})
}

func (i *installer) inWorkspace(ctx context.Context) error {
	repos, err := i.repositories(ctx)
	if err != nil {
		return err
	}
	for _, repo := range repos {
		path, err := filepath.Rel(i.dir, repo.Dir())
		if err != nil {
			return err
		}
		i.document.Drivers = append(i.document.Drivers, filepath.ToSlash(path))
		if err := i.change("the merge driver in "+repo.Dir(), func() error { return repo.UseMergeDriver(ctx, i.driver()) }); err != nil {
			return err
		}
	}
	return nil
}

// repositories returns the git repositories of the project and its subprojects. Where the project is
// no repository's root, or there is none yet, the repository around it is the one that will merge.
func (i *installer) repositories(ctx context.Context) (repos []vcs.Repository, err error) {
	w, err := i.app().Open(ctx)
	if err != nil && !errors.Is(err, engine.ErrNoProject) {
		return nil, err
	}
	dir := i.dir
	if w != nil {
		dir = w.Dir
	}
	root, err := i.app().Git().Open(dir)
	for vcs.IsNoRepository(err) && dir != filepath.Dir(dir) && (w == nil || w.Repo == nil) {
		dir = filepath.Dir(dir)
		root, err = i.app().Git().Open(dir)
	}
	if err == nil {
		repos = append(repos, root)
	} else if !vcs.IsNoRepository(err) {
		return nil, err
	}
	if w != nil {
		repos = append(repos, i.subprojects(ctx, w)...)
	}
	if len(repos) == 0 && i.hooks && w != nil && w.Repo != nil {
		return nil, refusal.New("git's hooks have no meaning for a Bazaar root", "pull and push with: git scmproj pull, git scmproj publish")
	}
	if len(repos) == 0 {
		command := "git scmproj install"
		if i.remove {
			command = "git scmproj uninstall"
		}
		return nil, refusal.New("there is no git repository here", "for all your git repositories: "+command+" --global\nfor Bazaar trees: "+command+" --brz")
	}
	return repos, nil
}

func (i *installer) subprojects(ctx context.Context, w *engine.Workspace) (repos []vcs.Repository) {
	survey, err := w.Load(ctx, engine.Selection{IgnorePins: true})
	if err != nil {
		i.console.Warn("subprojects are passed over: " + err.Error())
		return nil
	}
	for _, project := range survey.Projects()[1:] {
		if project.Repo.Kind() == meta.Git {
			repos = append(repos, project.Repo)
		}
	}
	return repos
}
