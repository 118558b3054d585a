package patch

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// mostSkipped is how many bad records of one component get a warning each.
const mostSkipped = 5

// A component is a git component that is present, or the library's own clone, with this user's settings for it.
type component struct {
	*workspace.Component
	session      *Session
	repo         *git.Repository
	subscription *subscription.Subscription
	ledger       *ledger.Ledger
	// isUnnamed is set if the command is about all components.
	isUnnamed bool

	// Only open sets these. me is empty if the user has no address.
	lib *library.Library
	me  string
}

// A Subject is the component that a result is about.
type Subject struct {
	Component string `json:"component"`
	Path      string `json:"path"`
}

// Label is what a sentence calls it: its path or, for the library's own clone, its name.
func (s Subject) Label() string {
	if s.Path == "." {
		return s.Component
	}
	return s.Path
}

func (c *component) subject() Subject { return Subject{Component: c.Name, Path: c.Path} }

func (c *component) label() string { return c.subject().Label() }

// word names the component in a command that the user can paste.
func (c *component) word() string {
	if c.isClone() {
		return c.session.cloneWord()
	}
	return c.dirWord()
}

func (c *component) dirWord() string { return c.session.Workspace.PathWord(c.Path) }

// command words one of our commands on this component.
func (c *component) command(verb string, args ...string) string {
	return "git scmproj " + verb + " " + c.word() + words(args)
}

// git words a git command in this component.
func (c *component) git(verb string, args ...string) string {
	if c.dirWord() == "." {
		return "git " + verb + words(args)
	}
	return "git -C " + c.dirWord() + " " + verb + words(args)
}

// originWord names the library's remote in a git command.
func (c *component) originWord(ctx context.Context) string {
	if url, _ := c.repo.Setting(ctx, "remote.origin.url"); url != "" {
		return "origin"
	}
	return repourl.WithoutSecret(c.Source.URL)
}

func words(args []string) string {
	var line strings.Builder
	for _, arg := range args {
		line.WriteString(" " + refusal.Word(arg))
	}
	return line.String()
}

// open brings the library up to date. Of options it takes Wanted and Forks, which it adds to,
// Everything and Idle.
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
	for _, s := range skipped[:min(len(skipped), mostSkipped)] {
		warn(fmt.Sprintf("%s: skipped the record %.60s from %s: %v", c.label(), s.Name, s.Source, s.Problem))
	}
	if len(skipped) > mostSkipped {
		warn(c.label() + ": skipped " + refusal.Count(len(skipped)-mostSkipped, "more record"))
	}
}

// remember changes the ledger, except in a dry run.
func (c *component) remember(change func(*ledger.Ledger)) error {
	if c.session.DryRun {
		return nil
	}
	change(c.ledger)
	return ledger.Update(c.repo.ControlDir(), change)
}

// checkAddress refuses to write a record for someone whom nobody could answer.
func (c *component) checkAddress() error {
	if record.CheckAddress(c.me) != nil {
		return refusal.New("people are known by their git user.email, and yours is not set to an address", "git config --global user.email you@example.com")
	}
	return nil
}

// branchTip returns where one of the library's branches is.
func (c *component) branchTip(branch string) (vcs.Revision, error) {
	if tip := c.lib.Branches[branch]; tip != "" {
		return tip, nil
	}
	next := "its release branches: " + cmp.Or(refusal.List(c.lib.Releases), "none")
	if meant := spelling.Nearest(branch, slices.Sorted(maps.Keys(c.lib.Branches))); meant != "" {
		next = "did you mean " + refusal.Word(meant) + "?"
	}
	return "", refusal.New(fmt.Sprintf("%s has no branch %q", c.lib.URL, branch), next)
}
