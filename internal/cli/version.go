package cli

import (
	"cmp"
	"runtime/debug"
	"strings"
)

// Version is the release that this source is, or leads to.
const Version = "0.1.0"

// builtFrom is the commit, set by the linker in a release build. Any other build relies on what go stamps.
var builtFrom string

const shortCommit = 12

// version is what --version prints after the program's name.
func version() string {
	revision, modified := builtFrom, ""
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range build.Settings {
			if setting.Key == "vcs.revision" {
				revision = cmp.Or(revision, setting.Value)
			}
			if setting.Key == "vcs.modified" && setting.Value == "true" {
				modified = ", modified"
			}
		}
		// A module's pseudo-version ends in its commit.
		if parts := strings.Split(build.Main.Version, "-"); len(parts) >= 3 {
			revision = cmp.Or(revision, parts[len(parts)-1])
		}
	}
	return Version + " (commit " + cmp.Or(revision[:min(len(revision), shortCommit)], "unknown") + modified + ")"
}
