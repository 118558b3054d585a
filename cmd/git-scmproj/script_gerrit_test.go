package main

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/dev/testkit/gerrit"
)

func init() {
	action("gerrit [-direct] [-no-push-options] UPSTREAM...", startGerrit)
	action("gerrit-changes UPSTREAM", printChanges)
	action("gerrit-close merge|rebase|cherry-pick|abandon UPSTREAM NUMBER", closeChange)
}

func startGerrit(s script, args []string) {
	var allowsDirect, lacksOptions bool
	args = s.parse(args, func(flags *flag.FlagSet) {
		flags.BoolVar(&allowsDirect, "direct", false, "")
		flags.BoolVar(&lacksOptions, "no-push-options", false, "")
	})
	s.require(len(args) > 0)
	self, err := os.Executable()
	s.Check(err)
	for _, name := range args {
		upstream := s.box.Upstream(name)
		hooks := filepath.Join(upstream.Dir, "hooks")
		s.Check(os.MkdirAll(hooks, 0o777))
		s.Check(os.Symlink(self, filepath.Join(hooks, gerrit.HookName)))
		upstream.Git("config", "receive.advertisePushOptions", strconv.FormatBool(!lacksOptions))
		if upstream.Git("config", "receive.procReceiveRefs", "refs/for"); !allowsDirect {
			upstream.Git("config", "--add", "receive.procReceiveRefs", "refs/heads")
		}
	}
}

func printChanges(s script, args []string) {
	s.require(len(args) == 1)
	s.Check(json.NewEncoder(s.Stdout()).Encode(map[string]any{"changes": gerrit.Changes(s.box.Upstream(args[0]).Git)}))
}

func closeChange(s script, args []string) {
	s.require(len(args) == 3)
	upstream := s.box.Upstream(args[1])
	changes := gerrit.Changes(upstream.Git)
	number, _ := strconv.Atoi(args[2])
	s.require(number > 0 && number <= len(changes))
	change := changes[number-1]
	if change.IsClosed = true; args[0] == "abandon" {
		change.Save(upstream.Git)
		return
	}
	tree := filepath.Join(upstream.Dir, "submit")
	upstream.Git("worktree", "add", "--quiet", tree, change.Branch)
	git := func(args ...string) string {
		return s.box.With("GIT_COMMITTER_NAME=Gerrit").Git(tree, args...)
	}
	switch args[0] {
	case "merge":
		git("merge", "--no-edit", change.Current())
	case "rebase":
		git("cherry-pick", "--ff", change.Current())
	case "cherry-pick":
		git("cherry-pick", change.Current())
		git("commit", "--amend", "--message", git("log", "-1", "--format=%B")+"\nReviewed-on: https://review.example.com/c/"+args[2])
	default:
		s.require(false)
	}
	// A commit that Gerrit makes of a change is its last patch set.
	if tip := git("rev-parse", "HEAD"); args[0] != "merge" && tip != change.Current() {
		change.PatchSets = append(change.PatchSets, tip)
	}
	upstream.Git("worktree", "remove", tree)
	change.Save(upstream.Git)
}
