package publish

import (
	"context"
	"errors"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// CheckOptions are the user's choices for Check.
type CheckOptions struct {
	workspace.Selection
	// Revisions are the root's; with none, what is checked out.
	Revisions []string
	Merged    bool
	// AsPublish judges as Run would, and does not ask about the pins that are Unasked there.
	AsPublish bool
}

// Check asks each remote whether it has the pins of a root revision. It returns a report along with
// the refusal that lists those which are not to be had.
func Check(ctx context.Context, w *workspace.Workspace, options CheckOptions) (*Report, error) {
	p, err := loadPublisher(ctx, w, Options{Selection: options.Selection})
	if err != nil {
		return nil, err
	}
	defer p.revisions.Close()
	p.askSkipped, p.onlyAsks, p.followedOnly = !options.AsPublish, !options.AsPublish, options.Merged
	if len(options.Revisions) == 0 {
		options.Revisions = []string{"HEAD"}
		p.warnOfUncommitted(ctx)
	}
	for _, name := range options.Revisions {
		if err := p.askAboutName(ctx, name); err != nil {
			return nil, err
		}
	}
	err = p.refuseUnpublished(ctx)
	p.warnOfEarlier(ctx)
	return p.report, err
}

// askAboutName is askAbout for a revision as the user names it.
func (p *publisher) askAboutName(ctx context.Context, name string) (err error) {
	var revision vcs.Revision
	if p.w.Repo != nil {
		if revision, err = vcs.NamesOf(p.w.Repo).Lookup(ctx, name); errors.Is(err, vcs.ErrUnknownRevision) && name != "HEAD" {
			return refusal.New(fmt.Sprintf("the root has no revision %q", name), "see what it has: "+vcs.CommandIn(p.w.Repo.Kind(), p.w.ToRepo(), "log"))
		} else if err != nil && !errors.Is(err, vcs.ErrUnknownRevision) {
			return err
		}
	}
	return p.askAbout(ctx, nil, p.w.Repo, revision, nil)
}

// askAbout adds to the report the pins in a revision of repo, which is the root's unless owner is set. With no
// revision they are those on disk. b is as for askAll.
func (p *publisher) askAbout(ctx context.Context, owner *workspace.Component, repo vcs.Repository, revision vcs.Revision, b *base) (err error) {
	project := p.survey.Root
	if revision != "" {
		if project, err = p.revisions.Project(ctx, owner, repo, revision); project == nil {
			return err
		}
	}
	pins, err := p.askAll(ctx, project, revision, b)
	p.report.Pins = append(p.report.Pins, pins...)
	return err
}
