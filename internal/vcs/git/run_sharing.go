package git

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// mayShare reports whether a transfer may use a shared SSH connection. git hands its ssh command to all that it
// starts, so that is only for the verbs that start no filter, and only where they have no hook to run.
func (s site) mayShare(ctx context.Context, config gitconfig.Config, t transfer) bool {
	args := t.Args
	for len(args) > 2 && args[0] == "-c" {
		args = args[2:]
	}
	hooks := []string{"reference-transaction"}
	switch args[0] {
	case "ls-remote":
		return true
	case "clone":
		// Of a template's hooks we know nothing before the clone is made.
		dir := args[len(args)-1]
		return !t.MayRunHooks || s.system.skeleton(ctx, dir).isPlain && !s.system.bare(dir).hasHook(config, hooks...)
	case "push":
		if !slices.Contains(args, "--no-verify") {
			hooks = append(hooks, "pre-push")
		}
	case "fetch":
	default:
		return false
	}
	r, err := s.repository()
	return !t.MayRunHooks || err == nil && !r.hasHook(config, hooks...)
}
