package publish

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// ReviewOptions are the user's choices for Review.
type ReviewOptions struct {
	// Topic may be empty, for the default.
	Topic     string
	Reviewers []string
}

// typed returns the command with these options.
func (o ReviewOptions) typed() string {
	words := []string{"git scmproj publish --review"}
	if o.Topic != "" {
		words = append(words, "--topic", refusal.Word(o.Topic))
	}
	for _, reviewer := range o.Reviewers {
		words = append(words, "--reviewer", refusal.Word(reviewer))
	}
	return strings.Join(words, " ")
}

// Review uploads to Gerrit each repository that has commits which its branch lacks, innermost first and the root
// last. With an error, the report says what was uploaded.
func Review(ctx context.Context, w *engine.Writer, options Options, review ReviewOptions) (*Report, error) {
	p, err := loadPusher(ctx, w, options)
	if err != nil {
		return nil, err
	}
	defer p.revisions.Close()
	p.Typed = review.typed()
	p.warnOfUncommitted(ctx)
	changes, err := p.planChanges(ctx)
	if err != nil {
		return p.report, err
	}
	uploads := slices.DeleteFunc(slices.Clone(changes), func(c *change) bool { return !c.isUpload })
	if err := p.giveChangeIDs(ctx, uploads); err != nil {
		return p.report, err
	}
	if len(uploads) > 0 {
		p.report.Topic = cmp.Or(review.Topic, p.defaultTopic(ctx, uploads))
	}
	if p.report.Topic != "" {
		p.uploadOptions = []string{"topic=" + p.report.Topic}
	}
	for _, reviewer := range review.Reviewers {
		p.uploadOptions = append(p.uploadOptions, "r="+reviewer)
	}
	return p.report, p.uploadAll(ctx, changes)
}

func (p *publisher) uploadAll(ctx context.Context, changes []*change) error {
	var pushes []*plannedPush
	var root *plannedPush
	for _, c := range changes {
		if c.pin == nil {
			root = &c.plannedPush
			continue
		}
		if pushes = append(pushes, &c.plannedPush); c.pin.Pin != "" {
			p.report.Pins = append(p.report.Pins, c.pin)
		}
	}
	err := p.pushAll(ctx, pushes, root)
	if refused, ok := errors.AsType[*refusal.Error](err); ok && root == nil {
		refused.Summary, refused.Next = refusal.Count(len(refused.Reasons), "component")+" cannot be uploaded", ""
	}
	return err
}

// defaultTopic is the root's topic. With none, several changes get a name from the first commit of the root's, or
// else of the oldest, as that is the one which later work leaves in place.
func (p *publisher) defaultTopic(ctx context.Context, uploads []*change) string {
	first := uploads[0]
	if topic := p.guide.Topic(); topic != "" && topic != p.rootBranch(ctx) {
		return topic
	}
	if len(uploads) == 1 {
		return ""
	}
	if first.pin != nil {
		first = slices.MinFunc(uploads, func(a, b *change) int { return a.oldest.Date.Compare(b.oldest.Date) })
	}
	id := cmp.Or(first.oldestID, changeid.New(first.oldest.Author+first.oldest.Date.UTC().String(), "")).ID()
	return "change-" + id[:min(len(id), 9)]
}

// upload is push for Gerrit.
func (p *publisher) upload(ctx context.Context, s *plannedPush) bool {
	if s.err = p.sendMissing(ctx, s); s.err != nil {
		return false
	}
	repo, _ := git.From(s.repo)
	s.to.DryRun = p.DryRun
	pushed, err := repo.Upload(ctx, s.to, p.uploadOptions)
	if err != nil {
		s.err = p.explainUpload(s, err)
		return false
	}
	if s.pushed = &pushed; s.pin != nil && !p.DryRun {
		s.pin.State = InReview
	}
	return true
}

func (p *publisher) explainUpload(s *plannedPush, err error) error {
	rejected, ok := errors.AsType[*vcs.RejectedError](err)
	if !ok {
		return explainRemoteFailure(err)
	}
	next := "fix that, then: " + p.again()
	if reason, _, _ := strings.Cut(rejected.Said, "\n"); strings.HasPrefix(reason, "change ") && strings.HasSuffix(reason, " closed") {
		next = "restore it in Gerrit or, for a new change, delete its Change-Id: " + vcs.At(p.w.FromCwd(s.path), "git commit --amend")
	}
	return refusal.New(s.to.Name+" rejected the upload: "+rejected.Said, next)
}
