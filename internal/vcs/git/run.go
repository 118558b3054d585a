package git

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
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

// answersYes runs a git command that answers yes with status 0, and no with 1.
func (s site) answersYes(ctx context.Context, args ...string) (bool, error) {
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

// stream lets read take git's output as it comes, and ends git if read fails.
func (r *Repository) stream(ctx context.Context, c call, read func(*bufio.Reader) error) error {
	running, stop := context.WithCancel(ctx)
	defer stop()
	from, to := io.Pipe()
	// By default git maps whole packs, and loads any file of up to 512 MB.
	c.Args, c.Stdout = append([]string{
		"-c", "core.packedGitWindowSize=8m", "-c", "core.packedGitLimit=32m", "-c", "core.deltaBaseCacheLimit=32m", "-c", "core.bigFileThreshold=1m",
	}, c.Args...), to
	ended := make(chan error, 1)
	go func() {
		_, err := r.exec(running, c)
		_ = to.CloseWithError(err)
		ended <- err
	}()
	err := read(bufio.NewReaderSize(from, 64<<10))
	if err != nil {
		stop()
	}
	_, _ = io.Copy(io.Discard, from)
	return cmp.Or(context.Cause(ctx), err, <-ended)
}
