package publish

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
	"github.com/scmproj/git-scmproj/meta"
)

// refuseUnpublished returns the refusal that lists the pins of the report which are not to be had, or nil.
func (p *publisher) refuseUnpublished(ctx context.Context) error {
	var reasons []refusal.Reason
	for _, pin := range p.report.Pins {
		if err := p.whyNotPublished(ctx, pin); err != nil {
			reasons = append(reasons, refusal.Because(pin.Path, err))
		}
	}
	if len(reasons) == 0 {
		return nil
	}
	verdict := "published"
	if p.followedOnly {
		verdict = "merged"
	}
	if slices.ContainsFunc(p.report.Pins, func(pin *AskedPin) bool { return pin.State == Unanswered }) {
		verdict = "known to be " + verdict
	}
	summary := refusal.Count(len(reasons), "pin") + " are not " + verdict
	if len(reasons) == 1 {
		summary = "1 pin is not " + verdict
	}
	return &refusal.Error{Summary: summary, Reasons: reasons}
}

// whyNotPublished returns nil for a pin that is in order.
func (p *publisher) whyNotPublished(ctx context.Context, pin *AskedPin) error {
	if pin.State != Unpublished {
		return explainRemoteFailure(pin.err)
	}
	if err := p.whyNotPushable(ctx, pin); err != nil {
		return err
	}
	if p.followedOnly && !pin.lacksOnlyFiles() {
		return refusal.New(p.sayMissing(pin), "have it merged there first; if that squashes or rebases it: git scmproj update --landed")
	}
	if p.isUnderReview(pin.component) && !pin.lacksOnlyFiles() {
		return refusal.New(p.sayMissing(pin), uploadAdvice)
	}
	unpublished, _ := pin.repo.Unpublished(ctx, pin.Pin)
	if unpublished == 0 && !pin.lacksOnlyFiles() {
		if to, err := vcs.PublisherOf(pin.repo).Destination(ctx, pin.Pin); err == nil && !repourl.Same(to.URL, pin.component.Source.URL) {
			return refusal.New(p.sayMissing(pin)+"\nit is pushed to "+to.URL, "have it merged from there; if that squashes or rebases it: git scmproj update --landed")
		}
	}
	if pin.inherited && (unpublished == 0 || pin.inTempClone) {
		return refusal.New(p.sayMissing(pin), "push it: "+vcs.RecheckCommand)
	}
	return refusal.New(p.sayMissing(pin), "push it: git scmproj publish")
}

func (p *publisher) sayMissing(pin *AskedPin) string {
	source := pin.component.Source
	if pin.lacksOnlyFiles() {
		return git.SayMissingLFS(source.URL, pin.Pin, pin.missing)
	}
	if p.followedOnly {
		return fmt.Sprintf("%s is not on %s or a tag of %s", pin.Pin.Short(), cmp.Or(source.Branch, "the default branch"), source.URL)
	}
	return fmt.Sprintf("%s is on no branch or tag of %s", pin.Pin.Short(), source.URL)
}

// whyNotPushable returns nil if a push would publish the pin.
func (p *publisher) whyNotPushable(ctx context.Context, pin *AskedPin) error {
	if pin.ownName != "" {
		return p.refuseOwnName(ctx, pin)
	}
	if err := p.whyNotSendable(pin.Path, pin.component.Source.URL, pin.Pin, pin.missing); err != nil || pin.lacksOnlyFiles() {
		return err
	}
	word := p.w.PathWord(pin.Path)
	_, err := pin.repo.Resolve(ctx, string(pin.Pin))
	if pin.inTempClone && errors.Is(err, vcs.ErrUnknownRevision) {
		// A server may still hand out, by its id, the commit of a deleted branch.
		_, err = pin.repo.Fetch(ctx, pin.component.Source, string(pin.Pin))
	}
	if err == nil && pin.answer.Tip != "" && !isPatchedVersion(ctx, pin) {
		var landed bool
		if landed, err = topics.LandedOn(ctx, pin.repo, pin.Pin, pin.answer.Tip); landed {
			return p.refuseLanded(ctx, pin)
		}
	}
	if errors.Is(err, vcs.ErrUnknownRevision) || err == nil && pin.inTempClone && !p.followedOnly {
		if pin.inTempClone && p.isInStore(ctx, pin) {
			return refusal.New(p.sayMissing(pin)+"\nand the submodule is not checked out", "bring it back: git scmproj checkout "+word+"\nthen run this command again")
		}
		return refusal.New(p.sayMissing(pin)+"\nand it is not in this workspace",
			vcs.AskAuthor+"\nor pin the tip of its branch instead: git scmproj update "+word)
	}
	return err
}

// isPatchedVersion reports whether a pin was made to put patches on a version. That version lacks them, whichever branch has them.
func isPatchedVersion(ctx context.Context, pin *AskedPin) bool {
	history := vcs.ProvenanceOf(pin.repo)
	if history == nil || pin.component.Config.Resolved == "" {
		return false
	}
	marks, _ := history.Landmarks(ctx)
	for branch, tip := range marks.Local {
		if strings.HasPrefix(branch, vcs.PatchedPrefix) && vcs.Reaches(ctx, pin.repo, tip, pin.Pin) {
			return true
		}
	}
	return false
}

// refuseLanded keeps a push from bringing back a branch that was merged and deleted. A commit that was never
// published may instead be the user's rewording of one that was, or on a topic a fix that was picked for a release.
func (p *publisher) refuseLanded(ctx context.Context, pin *AskedPin) error {
	next := "pin the commit that it became: git scmproj update --landed " + p.w.PathWord(pin.Path)
	if unpublished, _ := pin.repo.Unpublished(ctx, pin.Pin); unpublished > 0 && (p.Lease || p.guide.Topic() != "" && !p.followedOnly && pin.repo.Kind() == meta.Git) {
		return nil
	} else if unpublished > 0 {
		next += "\nor, if you rewrote what is there: git scmproj publish --force-with-lease"
	}
	return refusal.New(p.sayMissing(pin)+"\nits changes are there, squashed or rebased", next)
}
