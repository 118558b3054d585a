package patch

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// RequestOptions say whom to ask.
type RequestOptions struct {
	Component, Patch, Message string
	To                        []string
	Via
}

// Requested is the result of Request.
type Requested struct {
	Subject
	DryRun bool         `json:"dryRun"`
	Patch  string       `json:"patch"`
	Tip    vcs.Revision `json:"tip"`
	Asked  []string     `json:"asked"`
	// To is a URL or a file. WithPatch is set when the patch went along, since it was not there.
	To        string `json:"to"`
	WithPatch bool   `json:"withPatch"`
}

// Request asks people to try a patch that is in no release branch.
func (s *Session) Request(ctx context.Context, options RequestOptions) (*Requested, error) {
	c, err := s.one(ctx, options.Component)
	if err != nil {
		return nil, err
	}
	route, err := c.route(ctx, options.Via)
	if err != nil {
		return nil, err
	}
	p, err := c.openPatch(ctx, library.Options{Forks: []string{route.Fork}}, options.Patch)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(c.checkAddress(), c.checkSeen(p)); err != nil {
		return nil, err
	}
	if releases, err := c.lib.ReleasesOf(ctx, p); err != nil {
		return nil, err
	} else if len(releases) > 0 {
		return nil, releasedAlready(p, releases, "users get it with: git scmproj subscribe COMPONENT "+refusal.Word(releases[0]))
	}
	contents, err := c.lib.Contents(ctx, p)
	if err != nil {
		return nil, err
	}
	mail := library.Mail{New: []record.Record{{
		Kind: record.Request, From: c.me, Patch: p.Name, Base: contents.Base, Tip: p.Tip, To: options.To, Message: options.Message,
	}}}
	to := c.lib.Address(route)
	if p.Source != c.lib.URL && p.Source != to {
		mail.Branches, mail.Known = map[string]vcs.Revision{p.Branch(): p.Tip}, p.Sent
	}
	if err := c.deliver(ctx, route, mail); err != nil {
		return nil, undelivered(err, mayNotPush)
	}
	return &Requested{
		Subject: c.subject(), DryRun: s.DryRun, Patch: p.Label, Tip: p.Tip, Asked: options.To, To: repourl.Mask(to), WithPatch: mail.Branches != nil,
	}, c.remember(func(l *ledger.Ledger) { l.Seen[patchKey(KindPatch, p)] = true })
}
