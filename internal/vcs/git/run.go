package git

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

const noHooks = gitrun.NoHooks

// A site is where git runs: in a working tree, in a bare repository or, with no dir, in none.
type site struct {
	system *System
	dir    string
	traits gitrun.Traits
}

func (s site) forGitrun() gitrun.Site {
	return gitrun.Site{Git: s.system.program(), Dir: s.dir, Traits: s.traits}
}

// nowhere runs git in no repository, whatever the current directory is.
func (s *System) nowhere() site { return site{system: s} }

// A call is one run of git, and a transfer one that may use the network.
type (
	call     = gitrun.Call
	transfer = gitrun.Transfer
)

// run returns what git prints, without the last line's end. A failure is a *proc.ExitError.
func (s site) run(ctx context.Context, args ...string) (string, error) {
	return s.text(ctx, call{Args: args})
}

// text is run for a call that needs more than arguments.
func (s site) text(ctx context.Context, c call) (string, error) {
	out, err := s.exec(ctx, c)
	return strings.TrimSuffix(string(out.Stdout), "\n"), err
}

// holds runs a git command that answers yes with status 0, and no with 1.
func (s site) holds(ctx context.Context, args ...string) (bool, error) {
	_, err := s.exec(ctx, call{Args: args})
	if answeredNo(err) {
		return false, nil
	}
	return err == nil, err
}

// answeredNo reports whether git ended with status 1, by which its queries say "no" or "none".
func answeredNo(err error) bool { return proc.ExitCode(err) == 1 }

// exec returns git's output byte for byte.
func (s site) exec(ctx context.Context, c call) (proc.Output, error) {
	return s.forGitrun().Exec(ctx, c)
}

// transfer runs t under the network rules that the site's settings give. A failure is a *vcs.NetworkError.
func (s site) transfer(ctx context.Context, t transfer) (proc.Output, error) {
	config, err := s.settings(ctx)
	if err != nil {
		return proc.Output{}, err
	}
	t.Origin = originOf(config).url
	return s.forGitrun().Transfer(ctx, config, t)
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
