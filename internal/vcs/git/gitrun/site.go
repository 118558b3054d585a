package gitrun

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"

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
		Dir: s.Dir, Name: "git", Args: append(s.options(), c.Args...), Env: slices.Concat(s.environment(c.Foreground), storedObjects(), c.Env),
		Stdout: c.Stdout, Stderr: c.Stderr, Foreground: c.Foreground,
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
