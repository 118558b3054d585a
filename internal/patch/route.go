package patch

import (
	"cmp"
	"context"
	"errors"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Via says where a command sends things instead of the library's own remote.
type Via struct {
	// Remote is a URL, or the name of one of the component's remotes.
	Remote string
	// Output is an absolute path.
	Output string
	// Force lets Output replace a file that is there.
	Force bool
}

// route falls back on the subscription's fork.
func (c *component) route(ctx context.Context, via Via) (route library.Route, err error) {
	switch {
	case via.Output != "":
		return library.Route{File: via.Output, Overwrite: via.Force}, cmp.Or(c.session.Workspace.CheckWayTo(via.Output), library.CheckPlace(via.Output))
	case via.Remote != "":
		route.Fork, err = c.fork(ctx, via.Remote)
	default:
		route.Fork = c.subscription.Remote
	}
	return route, err
}

// deliver sends mail, except in a dry run, and from then on watches the fork that it went to.
func (c *component) deliver(ctx context.Context, route library.Route, mail library.Mail) error {
	if c.session.DryRun {
		return c.lib.CheckFile(route, mail)
	}
	if err := c.lib.Deliver(ctx, route, mail); err != nil {
		return err
	}
	return c.remember(func(l *ledger.Ledger) { l.Watch(route.Fork) })
}

const mayNotPush = "if you may not push there, add --remote URL for a fork of yours, or --output FILE for a file to send"

// undelivered words a failed delivery. otherwise is the advice for someone who may not push.
func undelivered(err error, otherwise string) error {
	const lead = refusal.NothingChanged
	if rejected, ok := errors.AsType[*vcs.RejectedError](err); ok {
		if rejected.Behind {
			otherwise = "someone else pushed a moment ago; run the command again"
		}
		return refusal.New(lead+err.Error(), otherwise)
	}
	failed, ok := errors.AsType[*vcs.NetworkError](err)
	switch {
	case !ok:
		return err
	case failed.Failure == vcs.Transient:
		return refusal.New("the push broke off, and nothing was changed here: "+failed.Reason, "run the command again; it does not repeat what arrived")
	case failed.Failure == vcs.Offline:
		otherwise = vcs.GoOnline + "\n" + otherwise
	case failed.Failure == vcs.Denied:
		otherwise = failed.Advice() + "\n" + otherwise
	}
	return refusal.New(lead+"cannot push to "+failed.URL+": "+failed.Reason, otherwise)
}

// fork turns the value of --remote into a URL: it may name a remote of the component. The library's
// own URL gives "".
func (c *component) fork(ctx context.Context, word string) (string, error) {
	if word == "" {
		return "", nil
	}
	url, err := c.repo.Setting(ctx, "remote."+word+".url")
	if err != nil {
		return "", err
	}
	from := c.Dir
	if url == "" {
		url, from = word, c.session.Workspace.Cwd
	}
	if err := vet.URL(url); err != nil {
		return "", err
	}
	if absolute := repourl.From(from, url); absolute != url {
		url = absolute
		if _, err := os.Stat(url); err != nil && !strings.ContainsAny(word, `/\`) {
			return "", refusal.New(c.label()+" has no remote "+vet.Quote(word), "give the fork's URL, or add it: "+c.git("remote add", word)+" URL")
		}
	}
	if repourl.Same(url, repourl.From(c.Dir, c.Source.URL)) {
		return "", nil
	}
	return url, nil
}
