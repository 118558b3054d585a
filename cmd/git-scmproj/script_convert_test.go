package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func init() {
	action("superproject NAME SUBMODULE...", commitSubmodules)
	check("ordinary DIR", checkOrdinary)
}

// commitSubmodules commits to the upstream NAME a submodule at libs/SUBMODULE for each upstream
// named, at its main. It also lets git clone submodules from local paths.
func commitSubmodules(s script, args []string) {
	s.require(len(args) >= 2)
	var list strings.Builder
	files := testkit.Files{}
	for _, name := range args[1:] {
		fmt.Fprintf(&list, "[submodule %q]\n\tpath = libs/%s\n\turl = ../%[2]s.git\n", name, name)
		files["libs/"+name] = testkit.Gitlink(s.box.Upstream(name).Rev("main"))
	}
	files[".gitmodules"] = list.String()
	s.box.Upstream(args[0]).Commit(files)
	s.box.Git(".", "config", "--global", "protocol.file.allow", "always")
}

// checkOrdinary holds a tree to what git submodule update --init --recursive leaves.
func checkOrdinary(s script, args []string) {
	s.require(len(args) == 1)
	dir := s.MkAbs(args[0])
	changes := s.box.Git(dir, "--no-optional-locks", "status", "--porcelain", "--ignored")
	s.verdict(changes == "", "git status says %q", changes)
	listed := s.box.Git(dir, "submodule", "status", "--recursive")
	s.verdict(!regexp.MustCompile(`(?m)^[-+U]`).MatchString(listed), "git submodule status says %q", listed)
	odd := s.box.Git(dir, "submodule", "--quiet", "foreach", "--recursive", `git status --porcelain --ignored; test -f .git || echo "$displaypath has its own .git"`)
	s.verdict(odd == "", "git submodule foreach says %q", odd)
}
