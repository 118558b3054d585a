package git

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// pullMode reads the settings of git pull, in its own order. Those of git merge count where it would run that.
// A mode that the user has asked for comes first, as git pull's flags do.
func pullMode(config gitconfig.Config, branch string, asked vcs.PullMode) vcs.PullMode {
	rebase, isSet := rebaseSetting(config, branch)
	fastForward := config.Get("pull.ff")
	if asked != vcs.AnyMode {
		rebase, isSet, fastForward = strconv.FormatBool(asked.Rebases()), true, strings.TrimPrefix(fastForward, "only")
	}
	switch {
	case fastForward == "only":
		return vcs.FastForwardOnly
	case rebase == "merges", rebase == "m":
		return vcs.ByRebaseUnlessMerges
	case gitconfig.IsTrue(rebase), rebase == "interactive", rebase == "i":
		return vcs.ByRebase
	case fastForward != "":
		isSet = true
	default:
		fastForward = fastForwardSetting(config, branch)
	}
	if mode := mergeMode(fastForward); mode != vcs.ByMerge || isSet {
		return mode
	}
	return vcs.AnyMode
}

// mergeMode reads a value of merge.ff or pull.ff.
func mergeMode(fastForward string) vcs.PullMode {
	switch {
	case fastForward == "only":
		return vcs.FastForwardOnly
	case fastForward != "" && !gitconfig.IsTrue(fastForward):
		return vcs.AlwaysMerge
	default:
		return vcs.ByMerge
	}
}

func fastForwardSetting(config gitconfig.Config, branch string) string {
	return mergeSetting(config, branch, "merge.ff", map[string]string{"--ff": "true", "--no-ff": "false", "--ff-only": "only"})
}

// MergeSettings reads how git merge is set to work on a branch: ByMerge, FastForwardOnly or AlwaysMerge, and whether
// it verifies signatures.
func (r *Repository) MergeSettings(ctx context.Context, branch string) (mode vcs.PullMode, verifies bool, err error) {
	config, err := r.config(ctx)
	return mergeMode(fastForwardSetting(config, branch)), verifiesSignatures(config, branch), err
}

func rebaseSetting(config gitconfig.Config, branch string) (string, bool) {
	if value, isSet := config.Lookup("branch." + branch + ".rebase"); isSet {
		return value, true
	}
	return config.Lookup("pull.rebase")
}

func mergeOptions(config gitconfig.Config, branch string) string {
	return config.Get("branch." + branch + ".mergeOptions")
}

// mergeSetting returns the value of key, unless one of the options in the branch's mergeOptions gives another.
func mergeSetting(config gitconfig.Config, branch, key string, options map[string]string) string {
	for _, word := range slices.Backward(strings.Fields(mergeOptions(config, branch))) {
		if value, isOption := options[word]; isOption {
			return value
		}
	}
	return config.Get(key)
}

func verifiesSignatures(config gitconfig.Config, branch string) bool {
	return gitconfig.IsTrue(mergeSetting(config, branch, "merge.verifySignatures", map[string]string{"--verify-signatures": "true", "--no-verify-signatures": "false"}))
}

// autoStashes reads the settings of git pull. Where the mode is ours to choose, that of either will do.
func autoStashes(config gitconfig.Config, mode vcs.PullMode) bool {
	forRebase := config.Bool("rebase.autostash", false) && (mode == vcs.AnyMode || mode.Rebases())
	forMerge := config.Bool("merge.autostash", false) && !mode.Rebases()
	return config.Bool("pull.autostash", forRebase || forMerge)
}
