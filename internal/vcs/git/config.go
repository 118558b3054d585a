package git

import (
	"context"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// Setting returns the value that key has for this repository, from any of git's files, or "".
func (r *Repository) Setting(ctx context.Context, key string) (string, error) {
	config, err := r.config(ctx)
	return config.Get(key), err
}

// Setting returns the value that key has in dir, which need not be a repository, or "".
func (s *System) Setting(ctx context.Context, dir, key string) (string, error) {
	config, err := s.siteAt(dir).settings(ctx)
	return config.Get(key), err
}

// config returns every setting that git would see in this repository.
func (r *Repository) config(ctx context.Context) (gitconfig.Config, error) {
	return r.readConfig(ctx, r.configPlace())
}

// OwnSettings returns the settings of the repository's own files, without the user's global ones.
func (r *Repository) OwnSettings(ctx context.Context) (gitconfig.Config, error) {
	if config, err := r.configPlace().Own(); err == nil {
		return config, nil
	}
	return r.listConfig(ctx, "--local", "--includes")
}

func (r *Repository) configPlace() gitconfig.Place {
	return gitconfig.Place{GitDir: r.gitDir, CommonDir: r.commonDir, Parsed: &r.system.configFiles}
}

// settings returns every setting that git would see at this site.
func (s site) settings(ctx context.Context) (gitconfig.Config, error) {
	if s.dir == "" {
		return s.readConfig(ctx, gitconfig.Place{Parsed: &s.system.configFiles})
	}
	r, err := s.repository()
	if err != nil {
		return nil, err
	}
	return s.readConfig(ctx, r.configPlace())
}

func (s site) readConfig(ctx context.Context, place gitconfig.Place) (gitconfig.Config, error) {
	machine, machineErr := s.system.machineSettings(ctx, place)
	rest, err := place.AboveMachine()
	if machineErr != nil || err != nil {
		launched := s.plainly()
		launched.RunsNoHooks, launched.IsScratch, launched.SignsNothing, launched.Settings = false, false, false, s.standInSettings(ctx)
		return listConfigAt(ctx, launched)
	}
	return slices.Concat(machine, rest, s.standInSettings(ctx)), nil
}

// machineSettings returns git's system-wide settings. Where their file lies is built into git, so
// any but the usual git of Linux is asked, once.
func (s *System) machineSettings(ctx context.Context, place gitconfig.Place) (gitconfig.Config, error) {
	if gitconfig.IsTrue(os.Getenv("GIT_CONFIG_NOSYSTEM")) {
		return nil, nil
	}
	if file, ok := os.LookupEnv("GIT_CONFIG_SYSTEM"); ok {
		return place.File(file)
	}
	if s.isUsualGit() {
		return place.File("/etc/gitconfig")
	}
	asked := &s.machineConfig
	asked.once.Do(func() {
		asked.config, asked.err = s.nowhere().listConfig(ctx, "--system", "--includes")
		if proc.ExitCode(asked.err) > 0 && strings.Contains(asked.err.Error(), "No such file") {
			asked.err = nil
		}
	})
	return asked.config, asked.err
}

// isUsualGit reports whether git is a Linux distribution's, whose files lie in /etc and /usr/share.
func (s *System) isUsualGit() bool {
	program, _ := s.runner.Find("git")
	// git puts its own directory first on the PATH of a command that it starts.
	return runtime.GOOS == "linux" && slices.Contains([]string{"/usr/bin/git", "/bin/git", "/usr/lib/git-core/git", "/usr/libexec/git-core/git"}, program)
}

func (s site) listConfig(ctx context.Context, scope ...string) (gitconfig.Config, error) {
	return listConfigAt(ctx, s.plainly(), scope...)
}

func listConfigAt(ctx context.Context, at gitrun.Site, scope ...string) (gitconfig.Config, error) {
	out, err := at.Exec(ctx, call{Args: slices.Concat([]string{"config", "--list", "-z"}, scope)})
	return gitconfig.FromList(string(out.Stdout)), err
}

// Settings returns every value of a key that may repeat, as git sees it in dir, the most general
// first. With no repository at dir, or dir "", those are the user's own.
func (s *System) Settings(ctx context.Context, dir, key string) ([]string, error) {
	config, err := s.siteAt(dir).settings(ctx)
	var values []string
	for _, entry := range config {
		if strings.EqualFold(entry.Key, key) {
			values = append(values, entry.Value)
		}
	}
	return values, err
}
