package publish

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// checkRoot refuses a tag that would take its commit past a review, or that names what nobody else can get.
func (t *tagPlanner) checkRoot(ctx context.Context, s *plannedPush) error {
	if t.isRootUnderReview() {
		if isThere, err := isOnOrigin(ctx, s.repo, s.to.Tip); !isThere {
			return cmp.Or(err, refuseUnreviewed(s.to.Tip))
		}
	}
	return t.checkRootContents(ctx, s)
}

// checkPins refuses each pin of the root's tag that is not published, and will not be by one of the pushes.
func (t *tagPlanner) checkPins(ctx context.Context, root *plannedPush, pushes []*plannedPush) error {
	project, err := t.revisions.Project(ctx, nil, t.w.Repo, root.to.Tip)
	if project == nil {
		return err
	}
	pins, err := t.askAll(ctx, project, root.to.Tip, nil)
	if err != nil {
		return err
	}
	// The user's work in a component with no pin is no part of a tag.
	pins = slices.DeleteFunc(pins, func(pin *AskedPin) bool { return pin.component.Wanted == "" && pin.ownName == "" })
	pushOf := map[*AskedPin]*plannedPush{}
	for _, s := range pushes {
		if i := slices.IndexFunc(pins, func(pin *AskedPin) bool { return pin.component.ID == s.pin.component.ID && pin.Pin == s.pin.Pin }); i >= 0 {
			s.pin = pins[i]
		} else {
			// The project asks for it by a name.
			t.ask(ctx, s.pin)
			t.askForFiles(ctx, s.pin)
			pins = append(pins, s.pin)
		}
		pushOf[s.pin], s.missing = s, s.pin.missing
	}
	for _, pin := range pins {
		if err := t.checkPin(ctx, pin, pushOf[pin], root); err != nil {
			t.refuse(pin.Path, root.tag, err)
		}
		if !slices.ContainsFunc(t.report.Pins, func(listed *AskedPin) bool { return listed.Path == pin.Path && listed.Pin == pin.Pin }) {
			t.report.Pins = append(t.report.Pins, pin)
		}
	}
	return nil
}

// checkPin is checkPins for one. s is the push of its tag, or nil.
func (t *tagPlanner) checkPin(ctx context.Context, pin *AskedPin, s, root *plannedPush) error {
	switch {
	case pin.State != Unpublished || pin.ownName != "":
		return t.whyNotPublished(ctx, pin)
	case t.isUnderReview(pin.component) && !pin.lacksOnlyFiles():
		return refuseUnreviewed(pin.Pin)
	case s != nil:
		return cmp.Or(t.whyNotSendable(pin.Path, pin.component.Source.URL, pin.Pin, pin.missing), t.checkSubmodules(ctx, pin.Path, pin.repo, pin.Pin))
	case t.DryRun && t.wouldBePushed(ctx, pin), root.isFork && t.isInFork(ctx, pin):
		return nil
	}
	return t.whyNotPublished(ctx, pin)
}

// wouldBePushed reports whether a dry run has passed over a push that publishes the pin.
func (t *tagPlanner) wouldBePushed(ctx context.Context, pin *AskedPin) bool {
	return slices.ContainsFunc(t.report.Uploads, func(upload Upload) bool { return upload.Path == pin.Path }) ||
		slices.ContainsFunc(t.report.Pushes, func(push Push) bool {
			return push.Path == pin.Path && vcs.Reaches(ctx, pin.repo, push.Revision, pin.Pin)
		})
}

// isInFork reports whether the remote that the component is pushed to has the pin.
func (t *tagPlanner) isInFork(ctx context.Context, pin *AskedPin) bool {
	s := &plannedPush{path: pin.Path, repo: pin.repo}
	if _, isGit := git.From(pin.repo); !isGit || pin.inTempClone {
		return false
	}
	if _, err := t.routeTag(ctx, s, pin.component, true); err != nil {
		return false
	}
	isThere, _ := isOnRemote(ctx, pin.repo, vcs.Source{URL: s.to.URL}, pin.Pin)
	if isThere {
		pin.State = Forked
	}
	return isThere
}
