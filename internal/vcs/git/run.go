package git

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// A site is where git runs: in a working tree, in a bare repository or, with no dir, in none.
type site struct {
	system *System
	dir    string
	traits gitrun.Traits
	// added holds the settings of the place that this one stands in for, as far as git does not find them here.
	added gitconfig.Config
	// peer, if set, is the URL that git talks to here in place of the origin's.
	peer string
}

// plainly returns the site with only the settings that git finds by itself.
func (s site) plainly() gitrun.Site {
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
	return s.launch(ctx, "").Exec(ctx, c)
}

// execDownloading is exec for a command that may download on the way, as in a partial clone or through git-lfs.
func (s site) execDownloading(ctx context.Context, c call) (proc.Output, error) {
	return s.transfer(ctx, transfer{Call: c, MayBeSilent: true})
}

// transfer runs t under the network rules that the site's settings give. A failure is a *vcs.NetworkError.
func (s site) transfer(ctx context.Context, t transfer) (proc.Output, error) {
	config, err := s.settings(ctx)
	if err != nil {
		return proc.Output{}, err
	}
	t.Origin = originOf(config).url
	if r, err := s.repository(); err == nil && !s.traits.RunsNoHooks {
		t.MayRunHooks = r.hasHook(config)
	}
	t.MayShare = t.URL != "" && s.mayShare(ctx, config, t)
	launched := s.launch(ctx, t.URL)
	config = append(config, launched.Settings.Beyond(config)...)
	out, err := launched.Transfer(ctx, config, t)
	if errors.Is(err, gitrun.ErrNoShallow) {
		// A whole history is better than none.
		t.Args = withWholeHistory(t.Args)
		if t.Reset == nil || t.Reset() == nil {
			return launched.Transfer(ctx, config, t)
		}
	}
	return out, err
}

func withWholeHistory(args []string) []string {
	if i := slices.Index(args, "submodule"); i >= 0 && i+1 < len(args) && args[i+1] == "update" {
		return slices.Insert(slices.Clone(args), i+2, "--no-recommend-shallow")
	}
	return slices.DeleteFunc(slices.Clone(args), func(arg string) bool { return strings.HasPrefix(arg, "--depth=") })
}

// splitLines returns the lines of text, and none for an empty one.
func splitLines(text string) []string { return splitAt(text, "\n") }

// splitIDs returns the ids that git printed, one a line.
func splitIDs(text string) []vcs.Revision { return toIDs(splitLines(text)) }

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

// sortedSet returns each of the texts once, in order.
func sortedSet(texts []string) []string { return slices.Compact(slices.Sorted(slices.Values(texts))) }
