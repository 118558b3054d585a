package main

import (
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

func init() {
	action("meanwhile UPSTREAM SHELL-LINE", workDuringDownload)
}

// packHook stands before git pack-objects on the server's side. The download waits until it ends.
const packHook = `#!/bin/sh
job=$PWD/meanwhile
if mv "$job" "$job.taken" 2>/dev/null; then
	(unset $(git rev-parse --local-env-vars) GIT_PROTOCOL; sh -e "$job.taken") </dev/null >&2 || exit
fi
exec "$@"
`

// workDuringDownload runs a line for the shell here, once, while the upstream's next download is held up.
func workDuringDownload(s script, args []string) {
	s.require(len(args) == 2)
	if hook := filepath.Join(s.box.Home, "pack-hook"); !s.box.Exists(hook) {
		s.box.Write(hook, packHook)
		s.box.Config("uploadpack.packObjectsHook", refusal.Word(hook))
	}
	s.box.Write(filepath.Join(s.box.Upstream(args[0]).Dir, "meanwhile"), "cd "+refusal.Word(s.MkAbs("."))+"\n"+args[1]+"\n")
}
