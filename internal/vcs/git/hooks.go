package git

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

const postCheckout = "post-checkout"

// unhooked returns the site for our own bookkeeping, in which git runs none of the user's hooks.
func (s site) unhooked() site {
	s.traits.RunsNoHooks = true
	return s
}

// HookDir returns where git looks for this tree's hooks.
func (r *Repository) HookDir(ctx context.Context) (string, error) {
	dir, err := r.run(ctx, "rev-parse", "--git-path", "hooks")
	return files.Absolute(r.dir, dir), err
}

// configuredHooks returns the settings that tie a command to an event, as git has them since 2.54.
func configuredHooks(config gitconfig.Config) gitconfig.Config {
	return slices.DeleteFunc(config.Only("hook."), func(entry gitconfig.Entry) bool { return !strings.HasSuffix(entry.Key, ".event") })
}

// hasHook reports whether git may have a hook for one of the events or, with none, for any. No process.
func (r *Repository) hasHook(config gitconfig.Config, events ...string) bool {
	isWanted := func(event string) bool {
		return slices.Contains(events, event) || len(events) == 0 && !strings.HasSuffix(event, ".sample")
	}
	if slices.ContainsFunc(configuredHooks(config), func(entry gitconfig.Entry) bool { return isWanted(entry.Value) }) {
		return true
	}
	dir, err := gitconfig.ExpandPath(cmp.Or(config.Get("core.hooksPath"), r.shared("hooks")))
	hooks, _ := os.ReadDir(files.Absolute(r.dir, dir))
	return err != nil || slices.ContainsFunc(hooks, func(hook os.DirEntry) bool { return isWanted(strings.TrimSuffix(hook.Name(), ".exe")) })
}

// Arrived implements vcs.Mover. It calls post-checkout as git clone does.
func (r *Repository) Arrived(ctx context.Context) error {
	config, err := r.config(ctx)
	if err != nil || !r.hasHook(config, postCheckout) {
		return err
	}
	head, err := r.ref(ctx, "HEAD")
	if head == "" {
		return err
	}
	dir, err := r.HookDir(ctx)
	if err != nil {
		return err
	}
	return r.launch(ctx, "").RunHook(ctx, filepath.Join(dir, postCheckout), strings.Repeat("0", len(head)), string(head), "1")
}
