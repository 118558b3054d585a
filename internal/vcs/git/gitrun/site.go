package gitrun

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
)

// Git is the program, as one command of ours runs it.
type Git struct {
	Runner *proc.Runner
	// Offline refuses the network.
	Offline bool
	Logins  *Logins
	SSH     *openssh.Client
}

// A Site is where git runs: in a working tree, in a bare repository or, with no Dir, in none.
type Site struct {
	Git
	Dir string
	Traits
	// Settings are read after git's own files, and Overrides even after the user's git -c. They go through the
	// environment, as other users of the machine can see a command line.
	Settings, Overrides gitconfig.Config
}

// Traits say how the repository at a Site differs from an ordinary working tree.
type Traits struct {
	IsBare      bool
	IsSubmodule bool
	// LostItsTree is set for a submodule's repository whose settings name a tree that may be gone.
	LostItsTree bool
	// IsScratch is set for a worktree of ours, which the user never sees.
	IsScratch bool
	// RunsNoHooks keeps the user's hooks out of our own bookkeeping. Those in settings need Overrides too.
	RunsNoHooks bool
	// IsSparse makes a scratch worktree go by its own info/sparse-checkout, whatever the settings.
	IsSparse bool
	// SignsNothing overrides commit.gpgSign.
	SignsNothing bool
	// IsAnonymous makes commits under a name of ours, and so needs none of the user's.
	IsAnonymous bool
}

// A Call is one run of git.
type Call struct {
	// Args may begin with git's own options, such as -c and --literal-pathspecs.
	Args  []string
	Env   []string
	Stdin []byte
	// Stdout and Stderr, if set, receive the output as it comes.
	Stdout, Stderr io.Writer
	// Foreground leaves git on the user's terminal. Use it inside Runner.WithTerminal.
	Foreground bool
}

// Exec returns git's output byte for byte. A failure is a *proc.ExitError.
func (s Site) Exec(ctx context.Context, c Call) (proc.Output, error) {
	command := proc.Command{
		Dir: s.Dir, Name: "git", Args: c.Args, Env: slices.Concat(s.environment(c.Foreground), storedObjects(), c.Env),
		Stdout: c.Stdout, Stderr: c.Stderr, Foreground: c.Foreground,
	}
	if s.Offline {
		command.Args = slices.Concat(offlineSettings(), command.Args)
	}
	if s.IsScratch {
		command.Args = slices.Concat(scratchOptions(), command.Args)
	}
	if s.RunsNoHooks {
		command.Args = slices.Concat([]string{"-c", "core.hooksPath=" + os.DevNull}, command.Args)
	}
	if s.IsSparse {
		command.Args = slices.Concat([]string{"-c", "core.sparseCheckout=true", "-c", "core.sparseCheckoutCone=false"}, command.Args)
	}
	if s.SignsNothing {
		command.Args = slices.Concat([]string{"-c", "commit.gpgSign=false"}, command.Args)
	}
	if c.Stdin != nil {
		command.Stdin = bytes.NewReader(c.Stdin)
	}
	out, err := s.Runner.Run(ctx, command)
	if exit, ok := errors.AsType[*proc.ExitError](err); ok {
		exit.Stderr = repourl.Mask(withoutTrace(exit.Stderr))
	}
	return out, err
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

// offlineSettings keep a partial clone or a submodule from using the network behind our back.
func offlineSettings() []string {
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
