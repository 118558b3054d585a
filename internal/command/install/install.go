package install

import (
	"context"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Parts say what to install or remove. With none, it is the merge driver of the project; when removing, its hooks too.
type Parts struct {
	// Global is the merge driver for every repository, and Breezy the plugin for every Bazaar tree.
	Global, Breezy, Hooks bool
	// Remove takes the parts out instead.
	Remove bool
}

// An Installer is what Run works with.
type Installer struct {
	Parts
	Git *git.System
	// Open returns the project around Dir, which is absolute.
	Open func(context.Context) (*workspace.Workspace, error)
	Dir  string
	// Program is a word for the shell that starts git-scmproj.
	Program string
	DryRun  bool
	Warn    func(text string)

	report Report
}

// A Report says what was installed or removed, or would be.
type Report struct {
	DryRun bool `json:"dryRun"`
	// Drivers holds the paths of the repositories, or "global".
	Drivers []string     `json:"drivers"`
	Plugin  string       `json:"plugin,omitempty"`
	Hooks   []HookChange `json:"hooks,omitempty"`
	// Done names each thing in words, such as "the merge driver in /home/me/shop".
	Done []string `json:"-"`
}

// Driver returns the command line that git is given as the merge driver, or "" if there is no program.
func Driver(program string) string {
	if program == "" {
		return ""
	}
	return program + " merge-driver"
}

// Run stops at the first part that fails. The report holds what was done until then.
func (i *Installer) Run(ctx context.Context) (Report, error) {
	i.report = Report{DryRun: i.DryRun, Drivers: []string{}}
	isBare := !i.Global && !i.Breezy && !i.Hooks
	for _, part := range []struct {
		chosen bool
		do     func(context.Context) error
	}{
		{isBare || i.Hooks && !i.Remove, i.inWorkspace},
		{i.Hooks || isBare && i.Remove, i.inHooks},
		{i.Global, i.everywhere},
		{i.Breezy, i.inBreezy},
	} {
		if !part.chosen {
			continue
		}
		if err := part.do(ctx); err != nil {
			return i.report, err
		}
	}
	return i.report, nil
}

// change does one part of the work, unless this is a dry run, and reports it.
func (i *Installer) change(what string, do func() error) error {
	if !i.DryRun {
		if err := do(); err != nil {
			return err
		}
	}
	i.report.Done = append(i.report.Done, what)
	return nil
}

func (i *Installer) driver() string {
	if i.Remove {
		return ""
	}
	return Driver(i.Program)
}

func (i *Installer) everywhere(ctx context.Context) error {
	i.report.Drivers = append(i.report.Drivers, "global")
	return i.change("the merge driver in your global git settings", func() error {
		return i.Git.UseMergeDriverEverywhere(ctx, i.driver())
	})
}

func (i *Installer) inBreezy(context.Context) error {
	plugin := bzr.UserPlugin()
	i.report.Plugin = plugin.Dir
	return i.change("the Breezy plugin in "+plugin.Dir, func() error {
		if i.Remove {
			return plugin.Uninstall()
		}
		program, err := os.Executable()
		if err != nil {
			return err
		}
		return plugin.Install(program)
	})
}

func (i *Installer) inWorkspace(ctx context.Context) error {
	repos, err := i.repositories(ctx)
	if err != nil {
		return err
	}
	for _, repo := range repos {
		path, err := filepath.Rel(i.Dir, repo.Dir())
		if err != nil {
			return err
		}
		i.report.Drivers = append(i.report.Drivers, filepath.ToSlash(path))
		if err := i.change("the merge driver in "+repo.Dir(), func() error { return repo.UseMergeDriver(ctx, i.driver()) }); err != nil {
			return err
		}
	}
	return nil
}
