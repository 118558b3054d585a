package main

import (
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func init() { action("superproject NAME SUBMODULE...", commitSubmodules) }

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
