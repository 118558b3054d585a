package git

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/proc"
	"github.com/scmproj/git-scmproj/internal/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// noHooks, after -c, keeps the user's hooks out of our own bookkeeping.
const noHooks = "core.hooksPath=" + os.DevNull

// A site is where git runs: in a working tree, in a bare repository or, with no dir, in none.
type site struct {
	system *System
	dir    string
	isBare bool
	// lostItsTree is set for a submodule's repository whose settings name a tree that may be gone.
	lostItsTree bool
	isSubmodule bool
	isScratch   bool
}

// nowhere runs git in no repository, whatever the current directory is.
func (s *System) nowhere() site { return site{system: s} }

// A call is one run of git.
type call struct {
	// args may begin with git's own options, such as -c and --literal-pathspecs.
	args  []string
	env   []string
	stdin []byte
	// stdout and stderr, if set, receive the output as it comes.
	stdout, stderr io.Writer
	// foreground leaves git on the user's terminal. Use it inside Runner.WithTerminal.
	foreground bool
}

// run returns what git prints, without the last line's end. A failure is a *proc.ExitError.
func (s site) run(ctx context.Context, args ...string) (string, error) {
	return s.text(ctx, call{args: args})
}

// text is run for a call that needs more than arguments.
func (s site) text(ctx context.Context, c call) (string, error) {
	out, err := s.exec(ctx, c)
	return strings.TrimSuffix(string(out.Stdout), "\n"), err
}

// holds runs a git command that answers yes with status 0, and no with 1.
func (s site) holds(ctx context.Context, args ...string) (bool, error) {
	_, err := s.exec(ctx, call{args: args})
	if answeredNo(err) {
		return false, nil
	}
	return err == nil, err
}

// answeredNo reports whether git ended with status 1, by which its queries say "no" or "none".
func answeredNo(err error) bool { return proc.ExitCode(err) == 1 }

// exec returns git's output byte for byte.
func (s site) exec(ctx context.Context, c call) (proc.Output, error) {
	command := proc.Command{
		Dir: s.dir, Name: "git", Args: c.args, Env: append(s.environment(c.foreground), c.env...),
		Stdout: c.stdout, Stderr: c.stderr, Foreground: c.foreground,
	}
	if s.system.options.Offline {
		command.Args = slices.Concat(offlineSettings(), command.Args)
	}
	if s.isScratch {
		command.Args = slices.Concat(scratchOptions(), command.Args)
	}
	if c.stdin != nil {
		command.Stdin = bytes.NewReader(c.stdin)
	}
	out, err := s.system.runner.Run(ctx, command)
	if exit, ok := errors.AsType[*proc.ExitError](err); ok {
		exit.Stderr = repourl.Mask(exit.Stderr)
	}
	return out, err
}

func (s site) environment(foreground bool) []string {
	// Failures are told apart by git's English messages.
	env := []string{"LANGUAGE=en"}
	if !foreground {
		env = append(env, "GIT_TERMINAL_PROMPT=0", "GCM_INTERACTIVE=never")
	}
	if s.isSubmodule {
		// Its URL came from a repository, so protocol.file.allow and its kin apply.
		env = append(env, "GIT_PROTOCOL_FROM_USER=0")
	}
	if s.isScratch {
		env = append(env, "GIT_LFS_SKIP_SMUDGE=1")
	}
	switch {
	case s.dir == "":
		return append(env, "GIT_DIR="+os.DevNull)
	case s.lostItsTree:
		return append(env, "GIT_DIR=.", "GIT_WORK_TREE=.")
	case s.isBare:
		return append(env, "GIT_DIR=.")
	default:
		// With a damaged .git, git would climb to the project around the component and work there.
		return append(env, "GIT_CEILING_DIRECTORIES="+filepath.Dir(s.dir))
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

// splitLines returns the lines of text, and none for an empty one.
func splitLines(text string) []string { return splitAt(text, "\n") }

// splitIDs returns the ids that git printed, one a line.
func splitIDs(text string) []vcs.Revision {
	var ids []vcs.Revision
	for _, line := range splitLines(text) {
		ids = append(ids, vcs.Revision(line))
	}
	return ids
}

// splitNUL returns the records of git's -z output.
func splitNUL(text string) []string { return splitAt(text, "\x00") }

func splitAt(text, end string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(text, end), end)
}

// joinNUL makes the input of a git command that was given -z.
func joinNUL(records []string) []byte { return joinWith(records, "\x00") }

// joinLines makes the input of a git command that reads lines.
func joinLines(records []string) []byte { return joinWith(records, "\n") }

func joinWith(records []string, end string) []byte {
	joined := []byte{}
	for _, record := range records {
		joined = append(append(joined, record...), end...)
	}
	return joined
}
