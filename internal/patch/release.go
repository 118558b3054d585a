package patch

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// maxReleased keeps the record of a release small.
const maxReleased = 500

// A Method is the way that a patch goes into a branch.
type Method string

// The methods. Only Merge brings along what the patch builds on.
const (
	Merge  Method = "merge"
	Squash Method = "squash"
	Rebase Method = "rebase"
)

// ReleaseOptions say where a patch goes. Message is for a merge or a squashed commit.
type ReleaseOptions struct {
	Component, Patch, Message string
	To                        []string
	// From, if set, is where the branches start that the library lacks.
	From   string
	Method Method
	// Vouch refuses a commit of the component that its other users could not check out.
	Vouch func(context.Context, *workspace.Component, vcs.Revision) error
}

// A Release is the result of Session.Release.
type Release struct {
	Subject
	DryRun   bool         `json:"dryRun"`
	Patch    string       `json:"patch"`
	Tip      vcs.Revision `json:"tip"`
	Method   Method       `json:"method"`
	Branches []*Landing   `json:"branches"`
}

// A Landing is a patch's way into one branch. From and To are the same if that had it already.
type Landing struct {
	Branch string       `json:"branch"`
	From   vcs.Revision `json:"from"`
	To     vcs.Revision `json:"to"`
	// Extra counts the commits that came along and are not the patch's own.
	Extra int `json:"extra"`
	// New is set if the release makes the branch. From is then where it starts, and StartsAt says that in words.
	New      bool   `json:"new"`
	StartsAt string `json:"-"`
}

func (l *Landing) isPushed() bool { return l.New || l.To != l.From }

// Release puts a patch into release branches and pushes them, all or none. It changes no tree.
func (s *Session) Release(ctx context.Context, options ReleaseOptions) (*Release, error) {
	c, err := s.one(ctx, options.Component)
	if err != nil {
		return nil, err
	}
	p, err := c.openForRelease(ctx, options)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(c.checkAddress(), c.checkSeen(p)); err != nil {
		return nil, err
	}
	release := &Release{Subject: c.subject(), DryRun: s.DryRun, Patch: p.Label, Tip: p.Tip, Method: options.Method}
	var reasons []refusal.Reason
	for _, branch := range options.To {
		landing, err := c.land(ctx, p, branch, options)
		if err == nil && landing.isPushed() {
			err = options.Vouch(ctx, c.Component, landing.To)
		}
		if cause := context.Cause(ctx); cause != nil {
			return nil, cause
		}
		if release.Branches = append(release.Branches, landing); err != nil {
			reasons = append(reasons, refusal.Because(branch, err))
		}
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: "nothing was released: " + refusal.Count(len(reasons), "branch") + " cannot take the patch", Reasons: reasons}
	}
	if err := c.announce(ctx, p, release.Branches); err != nil {
		return nil, undelivered(err, "only someone who may push to "+refusal.List(options.To)+" can release it")
	}
	return release, nil
}

// openForRelease downloads all branches only if there is a new one to start.
func (c *component) openForRelease(ctx context.Context, options ReleaseOptions) (*library.Patch, error) {
	p, err := c.openPatch(ctx, library.Options{Wanted: options.To}, options.Patch)
	switch {
	case err != nil:
		return nil, err
	case slices.ContainsFunc(options.To, func(branch string) bool { return c.lib.Branches[branch] == "" }):
		return c.openPatch(ctx, library.Options{Wanted: append([]string{options.From}, options.To...), Everything: true}, options.Patch)
	case options.From != "":
		c.session.Warn("--from is for a new branch, and the library has " + refusal.List(options.To) + " already")
	}
	return p, nil
}

func (c *component) land(ctx context.Context, p *library.Patch, branch string, options ReleaseOptions) (*Landing, error) {
	if strings.HasPrefix(branch, library.Prefix) {
		return nil, refusal.New("that is a patch", "name a release branch: "+refusal.List(c.lib.Releases))
	}
	tip := c.lib.Branches[branch]
	landing := &Landing{Branch: branch, From: tip, To: tip}
	if tip == "" {
		var err error
		if landing, err = c.startBranch(ctx, p, branch, options); err != nil {
			return nil, err
		}
		tip = landing.From
	}
	if isIn, err := c.lib.IsIn(ctx, p, tip); isIn || err != nil {
		return landing, err
	}
	contents, err := c.lib.Contents(ctx, p)
	if err != nil {
		return nil, err
	}
	landing.To, err = c.combine(ctx, p, contents, tip, branch, options)
	if lossy, ok := errors.AsType[*integrate.LossyRebaseError](err); ok {
		return nil, refusal.New(lossy.Error(), "release it with --squash, or without --rebase")
	}
	if err != nil {
		return nil, integrate.Advice{
			Clash: "the patch conflicts", ByHand: c.git("switch --detach", tip.Short()) + " && " + c.git("merge", p.Tip.Short()),
			Then: "then: " + c.git("push", c.originWord(ctx), "HEAD:refs/heads/"+branch),
		}.Explain(err)
	}
	if options.Method != Merge {
		return landing, nil
	}
	extra, err := c.repo.Lineage(ctx, contents.Base, tip)
	landing.Extra = len(extra)
	return landing, err
}

func (c *component) combine(ctx context.Context, p *library.Patch, contents *library.Contents, onto vcs.Revision, branch string, options ReleaseOptions) (vcs.Revision, error) {
	joiner := c.session.newJoiner(integrate.NoNewPins)
	switch {
	case options.Method == Merge:
		return c.join(ctx, joiner, integrate.Request{Tip: onto, Other: p.Tip, Message: cmp.Or(options.Message, "Merge "+p.Branch()+" into "+branch)})
	case len(contents.Commits) == 0:
		return "", refusal.New("the patch is merged elsewhere, and no record says where it starts", "release it without --"+string(options.Method))
	case options.Method == Rebase:
		return c.join(ctx, joiner, integrate.Request{Tip: p.Tip, Base: contents.Base, Other: onto, Method: integrate.Rebase})
	}
	first := contents.Commits[0].Revision
	message, err := c.repo.Message(ctx, first)
	if err != nil {
		return "", err
	}
	if followUps := (library.Split{Above: contents.Commits[1:]}).Plain(); len(followUps) > 0 {
		message += "\n"
		for _, commit := range followUps {
			message += "\n* " + commit.Subject + " (" + commit.Author + ")"
		}
	}
	squashed, err := c.committer().Squash(ctx, p.Tip, contents.Base, onto, first, cmp.Or(options.Message, message))
	if err != nil {
		return "", err
	}
	return c.pick(ctx, joiner, onto, []vcs.Revision{squashed})
}

// announce pushes the branches, each with a record by which the author knows a squashed patch again.
func (c *component) announce(ctx context.Context, p *library.Patch, landings []*Landing) error {
	contents, err := c.lib.Contents(ctx, p)
	if err != nil {
		return err
	}
	commits := library.IDs(contents.Commits[max(0, len(contents.Commits)-maxReleased):])
	mail := library.Mail{Branches: map[string]vcs.Revision{}}
	for _, landing := range landings {
		if landing.isPushed() {
			mail.Branches[landing.Branch] = landing.To
			mail.New = append(mail.New, record.Record{
				Kind: record.Release, From: c.me, Patch: p.Name, Branch: landing.Branch, Tip: p.Tip, Commits: commits, Commit: landing.To,
			})
		}
	}
	if len(mail.Branches) == 0 {
		return nil
	}
	return c.deliver(ctx, library.Route{}, mail)
}

func releasedAlready(p *library.Patch, releases []string, next string) error {
	return refusal.New("the patch "+p.Label+" is released already, in "+refusal.List(releases), next)
}
