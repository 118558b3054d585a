package main

import "github.com/scmproj/git-scmproj/internal/dev/testkit"

func init() { action("repo-sync LAYOUT UPSTREAM PATH", syncAsRepo) }

func syncAsRepo(s script, args []string) {
	s.require(len(args) == 3)
	s.box.RepoSync(testkit.RepoLayout(args[0]), s.MkAbs("."), s.box.Upstream(args[1]), args[2])
}
