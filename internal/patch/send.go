package patch

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// SendOptions say what to send.
type SendOptions struct {
	Component string
	// Name may be empty while the component is on a patch's branch.
	Name string
	// Commits are names and ranges. None means all that are unpublished.
	Commits []string
	Via
}

// Sent is the result of Send.
type Sent struct {
	Subject
	DryRun bool         `json:"dryRun"`
	Patch  string       `json:"patch"`
	Base   vcs.Revision `json:"base"`
	Tip    vcs.Revision `json:"tip"`
	// To is a URL or a file.
	To string `json:"to"`
	// ToFork is set if To is a fork. WithPatch is set if the patch's earlier commits were new to the library.
	ToFork    bool `json:"toFork"`
	WithPatch bool `json:"withPatch"`
	// Commits are those that the patch gained, and Unsent counts the user's others.
	Commits []git.Node `json:"commits"`
	Unsent  int        `json:"unsent"`
	// BuildsOn names another patch that this one stands on.
	BuildsOn string `json:"buildsOn,omitempty"`
	// LeftBranch still has the commits as they were.
	LeftBranch string          `json:"leftBranch,omitempty"`
	Actions    []engine.Action `json:"actions"`
}

// A sending is Send under way.
type sending struct {
	*move
	name string
	// existing is nil for a new patch.
	existing *library.Patch
	// outside is the user's history that the library lacks, and loose the part that is in no patch either.
	outside, loose library.Split
	chosen         []vcs.Revision
	// start is what the chosen commits were put on: base, or the patch as it was.
	base, start, tip vcs.Revision
}

// Send puts commits on a patch branch, switches the component to that, and delivers it. The delivery
// is the last step, so that its failure takes the switch back. After a kill, a second run finishes the job.
func (s *Session) Send(ctx context.Context, options SendOptions) (*Sent, error) {
	m, err := s.startMove(ctx, options.Component)
	if err != nil {
		return nil, err
	}
	route, err := m.route(ctx, options.Via)
	if err != nil {
		return nil, err
	}
	job := &sending{move: m, name: strings.TrimPrefix(options.Name, library.Prefix)}
	job.joiner = s.newJoiner(integrate.NoNewPins)
	if err := job.checkName(options.Commits); err != nil {
		return nil, err
	}
	if err := job.openOne(ctx, library.Options{Forks: []string{route.Fork}, Everything: true}); err != nil {
		return nil, err
	}
	if err := job.plan(ctx, options.Commits); err != nil {
		return nil, err
	}
	if options.Via == (Via{}) && route == (library.Route{}) {
		if err := job.checkStaysPrivate(ctx); err != nil {
			return nil, err
		}
	}
	sent, err := job.describe(ctx, route)
	if err != nil {
		return nil, err
	}
	if sent.Actions, err = job.carryOut(ctx, route); err != nil {
		return nil, err
	}
	return sent, nil
}

func (job *sending) checkName(commits []string) error {
	if job.name != "" {
		return record.CheckPatch(job.name)
	}
	name, onPatch := strings.CutPrefix(job.from.Branch, library.Prefix)
	if job.name = name; !onPatch {
		return refusal.New("a new patch needs a name", job.command("patch send", "--name", "NAME"))
	}
	if len(commits) == 0 && job.ledger.Held[name].KeptBack {
		return refusal.New("you kept some commits back from the patch "+name+", and this would send them too",
			"name those to send: "+job.command("patch send", "HEAD")+"\nor, for all: "+job.command("patch send", "--name", name))
	}
	return record.CheckPatch(name)
}

func (job *sending) plan(ctx context.Context, specs []string) (err error) {
	if err := job.checkAddress(); err != nil {
		return err
	}
	head := job.from.Revision
	if job.outside, err = job.lib.Split(ctx, head, job.lib.Published()); err != nil {
		return err
	}
	if job.loose, err = job.lib.Split(ctx, head, job.lib.WithPatches(job.lib.Published())); err != nil {
		return err
	}
	if err := job.findExisting(ctx); err != nil {
		return err
	}
	if err := job.choose(ctx, specs); err != nil {
		return err
	}
	if err := job.build(ctx); err != nil {
		return err
	}
	if err := job.carryOthers(ctx); err != nil {
		return err
	}
	job.keepsFiles = true
	return job.endOn(ctx, library.Prefix+job.name)
}

// checkStaysPrivate keeps a forgotten flag from publishing a patch that its author sent another way.
func (job *sending) checkStaysPrivate(ctx context.Context) error {
	p := job.existing
	if p == nil || p.Source == "" || p.Source == job.lib.URL {
		return nil
	}
	if isMine, err := job.isMine(ctx, p); !isMine || err != nil {
		return err
	}
	again := "--remote " + refusal.Word(repourl.Mask(p.Source))
	if p.Source == library.ByFile {
		again = "--output FILE"
	}
	return refusal.New("nothing was sent: the patch "+p.Label+" went"+job.provenance(p.Source)+", and this would publish it in the library",
		"to send it that way again, add: "+again+"\nto publish it, add: --remote "+refusal.Word(repourl.Mask(job.lib.URL)))
}

// leftBranch names the branch that keeps the commits as they were, if they were rewritten.
func (job *sending) leftBranch() string {
	if job.from.Branch == job.to.Branch || job.from.Revision == job.to.Revision {
		return ""
	}
	return job.from.Branch
}

func (job *sending) describe(ctx context.Context, route library.Route) (*Sent, error) {
	sent := &Sent{
		Subject: job.subject(), DryRun: job.session.DryRun, Patch: job.name, Base: job.base, Tip: job.tip,
		To: repourl.Mask(job.lib.Address(route)), Commits: []git.Node{}, Unsent: len(job.others()), LeftBranch: job.leftBranch(),
	}
	sent.ToFork = route.Fork != ""
	sent.WithPatch = route == library.Route{} && job.existing != nil && job.existing.Source != job.lib.URL
	commits, err := job.repo.Lineage(ctx, job.tip, job.start)
	if sent.Commits = append(sent.Commits, commits...); err != nil {
		return nil, err
	}
	if isReleased, err := job.lib.Has(ctx, job.base, job.lib.Released()); isReleased || err != nil {
		return sent, err
	}
	if i := slices.IndexFunc(job.lib.Patches, func(p *library.Patch) bool { return p.Tip == job.base }); i >= 0 {
		sent.BuildsOn = job.lib.Patches[i].Label
	}
	return sent, nil
}

func (job *sending) carryOut(ctx context.Context, route library.Route) ([]engine.Action, error) {
	mail, err := job.mail(ctx)
	if err != nil {
		return nil, err
	}
	if err := job.lib.CheckFile(route, mail); err != nil {
		return nil, err
	}
	isThere := job.tip == job.start && job.existing.Source == job.lib.Address(route)
	actions, err := job.apply(ctx, func(ctx context.Context) error {
		if !isThere {
			if err := job.deliver(ctx, route, mail); err != nil {
				return undelivered(err, mayNotPush)
			}
			isThere = true
		}
		return job.remember(func(l *ledger.Ledger) {
			l.Held[job.name] = ledger.Held{Base: job.base, Tip: job.tip, KeptBack: len(job.others()) > 0}
			job.noteLeft(l)
			l.Watch(route.Fork)
		})
	})
	if err != nil && (isThere || ctx.Err() != nil) {
		return nil, refusal.New(fmt.Sprintf("%s is as it was, but the patch may have been sent: %v", job.label(), err), "to finish, run the command again")
	}
	return actions, err
}

// mail has a record only from the patch's author, so that a follow-up does not claim it.
func (job *sending) mail(ctx context.Context) (library.Mail, error) {
	mail := library.Mail{Branches: map[string]vcs.Revision{library.Prefix + job.name: job.tip}}
	if p := job.existing; p != nil {
		mail.Known = p.Sent
		if isMine, err := job.isMine(ctx, p); !isMine || len(p.Sent) > 0 && job.tip == p.Tip {
			return mail, err
		}
	}
	mail.New = []record.Record{{Kind: record.Sent, From: job.me, Patch: job.name, Base: job.base, Tip: job.tip}}
	return mail, nil
}

func (c *component) isMine(ctx context.Context, p *library.Patch) (bool, error) {
	if len(p.Sent) > 0 {
		return p.IsFrom(c.me), nil
	}
	contents, err := c.lib.Contents(ctx, p)
	return err == nil && record.SamePerson(contents.Author, c.me), err
}
