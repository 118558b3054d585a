package patch

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// maxSkipped is how many bad records of one component get a warning each.
const maxSkipped = 5

// open asks the library what it has, and downloads what is new. The caller may set Wanted, Forks, Everything and
// Idle in options, and open fills in the rest.
func (c *component) open(ctx context.Context, options library.Options) error {
	if !c.isClone() {
		if err := c.session.Workspace.CheckURL(ctx, c.Component); err != nil {
			return err
		}
	}
	origin, err := c.repo.Origin(ctx)
	if err != nil {
		return err
	}
	if options.URL = c.Source.URL; repourl.Same(origin, options.URL) {
		// The user may have chosen a way in that lets them push.
		options.URL = origin
	}
	baseline, err := state.ReadBaseline(c.repo.ControlDir())
	if err != nil {
		return err
	}
	if c.me, err = c.repo.Setting(ctx, "user.email"); err != nil {
		return err
	}
	forks := &ledger.Ledger{}
	for _, fork := range slices.Concat(c.ledger.Forks, []string{c.subscription.Remote}, options.Forks) {
		forks.Watch(fork)
	}
	options.Repo, options.Held, options.Forks = c.repo, c.ledger.Held, forks.Forks
	options.Pins = []vcs.Revision{c.Pin, baseline.Revision}
	options.Wanted = slices.Concat(options.Wanted, c.subscription.Branches, []string{c.Source.Branch})
	options.DoorTo = c.session.Workspace.DoorTo
	c.lib, err = library.Open(ctx, options)
	return err
}

// openOne is open for a command on one component.
func (c *component) openOne(ctx context.Context, options library.Options) error {
	if err := c.open(ctx, options); err != nil {
		return err
	}
	c.warnOfLibrary()
	return nil
}

// openPatch is openOne for a command on one patch.
func (c *component) openPatch(ctx context.Context, options library.Options, word string) (*library.Patch, error) {
	if err := c.openOne(ctx, options); err != nil {
		return nil, err
	}
	return c.lib.Find(word)
}

// openAll opens the components in parallel, and returns those that it could.
func (s *Session) openAll(ctx context.Context, components []*component, options func(*component) library.Options) (opened []*component, failed []refusal.Reason) {
	open := func(c *component) error { return c.open(ctx, options(c)) }
	for i, err := range parallel.Map(s.Workspace.NetworkJobs(), components, open) {
		if c := components[i]; err == nil {
			c.warnOfLibrary()
			opened = append(opened, c)
		} else if !c.isBystander() {
			failed = append(failed, refusal.Because(c.Path, err))
		}
	}
	return opened, failed
}

func (c *component) warnOfLibrary() {
	warn := c.session.Warn
	if c.lib.Stale {
		warn("--offline: patches and records are as they were last downloaded")
	}
	for _, fork := range slices.Sorted(maps.Keys(c.lib.Unreachable)) {
		warn(fmt.Sprintf("%s: %v\nto stop asking that fork: %s", c.label(), c.lib.Unreachable[fork], c.command("patch forget", "--remote", fork)))
	}
	skipped := slices.DeleteFunc(slices.Clone(c.lib.Skipped), func(s library.Skipped) bool { return c.ledger.Seen[string(s.ID)] })
	for _, s := range skipped[:min(len(skipped), maxSkipped)] {
		warn(fmt.Sprintf("%s: skipped the record %.60s from %s: %v", c.label(), s.Name, s.Source, s.Problem))
	}
	if len(skipped) > maxSkipped {
		warn(c.label() + ": skipped " + refusal.Count(len(skipped)-maxSkipped, "more record"))
	}
}
