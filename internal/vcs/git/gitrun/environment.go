package gitrun

import (
	"os"
	"path/filepath"
	"strings"
)

// options returns what stands before a call's own arguments.
func (s Site) options() (args []string) {
	if s.SignsNothing {
		args = append(args, "-c", "commit.gpgSign=false")
	}
	if s.IsSparse {
		args = append(args, "-c", "core.sparseCheckout=true", "-c", "core.sparseCheckoutCone=false")
	}
	if s.RunsNoHooks {
		args = append(args, "-c", "core.hooksPath="+os.DevNull)
	}
	if s.IsScratch {
		args = append(args, scratchOptions()...)
	}
	if s.Offline {
		args = append(args, offlineOptions()...)
	}
	return args
}

// offlineOptions keep a partial clone or a submodule from using the network behind our back.
func offlineOptions() []string {
	var args []string
	for _, protocol := range []string{"http", "https", "ssh", "git"} {
		args = append(args, "-c", "protocol."+protocol+".allow=never")
	}
	return args
}

// scratchOptions keep the user's helpers out of work that they never see.
func scratchOptions() []string {
	return []string{
		"-c", "core.fsmonitor=", "-c", "gc.auto=0", "-c", "maintenance.auto=false",
		"-c", "rerere.enabled=false", "-c", "rebase.updateRefs=false", "-c", "submodule.recurse=false",
	}
}

func (s Site) environment(foreground bool) []string {
	// Failures are told apart by git's English messages.
	env := []string{"LANGUAGE=en"}
	if !foreground {
		env = append(env, "GIT_TERMINAL_PROMPT=0", "GCM_INTERACTIVE=never")
	}
	if s.IsSubmodule {
		// Its URL came from a repository, so protocol.file.allow and its kin apply.
		env = append(env, "GIT_PROTOCOL_FROM_USER=0")
	}
	if s.IsAnonymous {
		env = append(env, "GIT_AUTHOR_NAME=git-scmproj", "GIT_AUTHOR_EMAIL=git-scmproj@invalid", "GIT_COMMITTER_NAME=git-scmproj", "GIT_COMMITTER_EMAIL=git-scmproj@invalid")
	}
	if s.IsScratch {
		env = append(env, "GIT_LFS_SKIP_SMUDGE=1", "GIT_NOTES_REWRITE_REF=")
	}
	if len(s.Settings)+len(s.Overrides) > 0 {
		const name = "GIT_CONFIG_PARAMETERS"
		env = append(env, name+"="+strings.TrimSpace(s.Settings.Parameters()+" "+os.Getenv(name)+" "+s.Overrides.Parameters()))
	}
	switch {
	case s.Dir == "":
		return append(env, "GIT_DIR="+os.DevNull)
	case s.LostItsTree:
		return append(env, "GIT_DIR=.", "GIT_WORK_TREE=.")
	case s.IsBare:
		return append(env, "GIT_DIR=.")
	default:
		// With a damaged .git, git would climb to the project around the component and work there.
		return append(env, "GIT_CEILING_DIRECTORIES="+filepath.Dir(s.Dir))
	}
}

// storedObjects is the environment in which git heeds neither git replace nor info/grafts. Those stay
// on this machine, and a pin is what a colleague would get.
func storedObjects() []string {
	return []string{
		"GIT_NO_REPLACE_OBJECTS=1",
		// Before git 2.42 core.useReplaceRefs beats that variable, so git is also sent where no ref is.
		"GIT_REPLACE_REF_BASE=refs/scmproj/no-replacements/",
		// A file that can be opened, even an empty one, gets a hint about grafts.
		"GIT_GRAFT_FILE=" + os.DevNull + "/none",
	}
}
