package publish

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A PinState says what a component's remote answered.
type PinState string

// The states.
const (
	// Published pins are reached by a branch or tag that the project's URL has now, along with their LFS objects.
	Published   PinState = "published"
	Unpublished PinState = "unpublished"
	// Forked is for a pin that was pushed to a fork, as the projects above it were.
	Forked PinState = "forked"
	// InReview is for a pin that Gerrit has as a change.
	InReview PinState = "review"
	// Unasked is for a component that is not selected here, and whose pin no unpublished commit changed.
	Unasked PinState = "unasked"
	// Unanswered is for a remote that could not be asked.
	Unanswered PinState = "unanswered"
)

// An AskedPin is a pin in the revision that is published, or in a subproject that this pins.
type AskedPin struct {
	Name  string       `json:"name"`
	Path  string       `json:"path"`
	Pin   vcs.Revision `json:"pin"`
	State PinState     `json:"state"`
	// Unchanged is set if the root's remote has this pin already, so that the component's was not asked.
	Unchanged bool `json:"unchanged,omitempty"`
	// MissingFiles are the files in git-lfs whose content the remote lacks.
	MissingFiles []string `json:"missingFiles,omitempty"`

	component *workspace.Component
	repo      vcs.Repository
	// inTempClone is set when the component is not in the workspace, so that repo is a temporary clone.
	inTempClone bool
	depth       int
	// inherited is set when the project's published commits have the same pin.
	inherited bool
	// basePin is the one that those have, if any commit is to be published.
	basePin vcs.Revision
	// earlier holds the other pins in the project's unpublished commits, with the commit of each.
	earlier map[vcs.Revision]vcs.Commit
	answer  vcs.Answer
	missing []git.LFSFile
	// ownName is the branch or tag that a checkout goes by, while only this workspace is known to have it.
	ownName string
	// isProject is set when the pin has pins of its own, which are inner.
	isProject bool
	inner     []*AskedPin
	err       error
}

// A pinAsker asks remotes about the pins of a revision.
type pinAsker struct {
	w         *workspace.Workspace
	revisions *workspace.RevisionReader
	// askSkipped also asks about the components that are not selected. followedOnly is for --merged.
	askSkipped, followedOnly bool
	// onlyAsks is for --check, which downloads no LFS object.
	onlyAsks bool
}

// askAll returns the pins of a project and of its subprojects, outer ones first. It asks no remote about a pin that
// b has too. b may be nil.
func (a *pinAsker) askAll(ctx context.Context, project *workspace.Project, revision vcs.Revision, b *base) ([]*AskedPin, error) {
	level, err := a.listPins(ctx, project, revision, 0)
	var all []*AskedPin
	for len(level) > 0 && err == nil {
		all = append(all, level...)
		a.askLevel(ctx, level, b, func(pin *AskedPin) {
			if a.ask(ctx, pin); pin.err == nil {
				pin.inner, pin.err = a.subprojectPins(ctx, pin)
			}
			if a.askForFiles(ctx, pin); pin.err == nil {
				pin.err = a.checkPatches(ctx, pin)
			}
		})
		outer := level
		level = nil
		for _, pin := range outer {
			level = append(level, pin.inner...)
		}
		err = context.Cause(ctx)
	}
	return all, err
}

// listPins lists a project's pins. revision is empty for a root that is no repository.
func (a *pinAsker) listPins(ctx context.Context, project *workspace.Project, revision vcs.Revision, depth int) (pins []*AskedPin, err error) {
	for _, c := range project.Components {
		pin := &AskedPin{Name: c.Name, Path: c.Path, Pin: c.Pin, component: c, depth: depth, inherited: true, earlier: map[vcs.Revision]vcs.Commit{}}
		a.readName(ctx, pin)
		if a.takeUnpinnedWork(ctx, pin); pin.Pin != "" && !c.Config.Personal {
			pins = append(pins, pin)
		}
	}
	var outgoing []vcs.Commit
	if revision != "" {
		outgoing, err = project.Repo.Outgoing(ctx, revision)
	}
	if len(outgoing) == 0 {
		return pins, err
	}
	for _, commit := range outgoing {
		held, err := project.Store.At(ctx, project, commit.Revision)
		if err != nil {
			return nil, err
		}
		for _, pin := range pins {
			if other := held[pin.Name]; other != "" && other != pin.component.Pin {
				pin.earlier[other] = commit
			}
		}
	}
	// A first commit has no parent, and then nothing is inherited.
	base, _ := vcs.NamesOf(project.Repo).Lookup(ctx, string(outgoing[len(outgoing)-1].Revision)+"^")
	inherited := map[string]vcs.Revision{}
	if base != "" {
		inherited, err = project.Store.At(ctx, project, base)
	}
	for _, pin := range pins {
		pin.inherited, pin.basePin = inherited[pin.Name] == pin.Pin, inherited[pin.Name]
	}
	return pins, err
}

// ask sets the pin's state from what its remote has now.
func (a *pinAsker) ask(ctx context.Context, pin *AskedPin) {
	c := pin.component
	if pin.repo == nil {
		if repos := a.revisions.Repos(c.ID); len(repos) > 0 {
			pin.repo = repos[0]
		} else if c.Skipped && pin.inherited && !a.askSkipped {
			pin.State = Unasked
			return
		} else if !pin.Unchanged {
			pin.repo, pin.err = a.revisions.Borrow(ctx, c)
			pin.inTempClone = true
		}
	}
	if pin.Unchanged {
		pin.State = Published
		return
	}
	if pin.err == nil {
		pin.err = a.w.CheckURL(ctx, c)
	}
	if pin.err == nil && pin.ownName != "" {
		pin.err = pin.askName(ctx)
	}
	question := vcs.Question{Of: c.Source, Revisions: []vcs.Revision{pin.Pin}, FollowedOnly: a.followedOnly}
	if c.WantedBy == workspace.ByConfig {
		question.Name = c.Wanted
	}
	for earlier := range pin.earlier {
		question.Revisions = append(question.Revisions, earlier)
	}
	if pin.err == nil {
		pin.answer, pin.err = vcs.PublisherOf(pin.repo).Ask(ctx, question)
	}
	switch {
	case pin.err != nil:
		pin.State = Unanswered
	case pin.answer.Reached[pin.Pin] && pin.ownName == "":
		pin.State = Published
	default:
		pin.State = Unpublished
	}
}

// subprojectPins lists the pins of a component that is a subproject at its pin.
func (a *pinAsker) subprojectPins(ctx context.Context, pin *AskedPin) ([]*AskedPin, error) {
	if pin.repo == nil {
		return nil, nil
	}
	_, err := pin.repo.Resolve(ctx, string(pin.Pin))
	if errors.Is(err, vcs.ErrUnknownRevision) {
		if pin.State != Published || pin.Unchanged {
			return nil, nil
		}
		_, err = pin.repo.Fetch(ctx, pin.component.Source, string(pin.Pin))
	}
	if err != nil {
		return nil, err
	}
	project, err := a.revisions.Project(ctx, pin.component, pin.repo, pin.Pin)
	if project == nil {
		return nil, err
	}
	pin.isProject = true
	return a.listPins(ctx, project, pin.Pin, pin.depth+1)
}
