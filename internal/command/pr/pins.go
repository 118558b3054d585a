package pr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/snapshot"
)

// pinned lists the members right below whose work a pin holds.
func (m *member) pinned() []*member {
	return slices.DeleteFunc(slices.Clone(m.inner), func(inner *member) bool { return inner.IsFloating() })
}

func (m *member) name() string { return m.Component.Name }

// innerPins returns those of a project's pins that are for the members right below it.
func (m *member) innerPins(pins snapshot.Pins) snapshot.Pins {
	own := snapshot.Pins{}
	for _, inner := range m.pinned() {
		if pin := pins[inner.name()]; pin != "" {
			own[inner.name()] = pin
		}
	}
	return own
}

// obtain downloads a commit that is not here, and reports whether it now is.
func (m *member) obtain(ctx context.Context, commit vcs.Revision) bool {
	if commit == "" {
		return false
	}
	if _, err := m.Repo.Resolve(ctx, string(commit)); err == nil {
		return true
	}
	_, err := m.Repo.Fetch(ctx, m.Source, string(commit))
	return err == nil
}

func (s *set) pinsAt(ctx context.Context, m *member, commit vcs.Revision) (snapshot.Pins, error) {
	if m.Project == nil {
		return nil, nil
	}
	return s.reader.PinsAt(ctx, m.Part, commit)
}

// A divergence is the pins of a commit of a project, of the branch that it is for, and of where the two parted.
type divergence struct{ was, ours, theirs snapshot.Pins }

func (s *set) diverge(ctx context.Context, m *member, commit vcs.Revision) (d divergence, err error) {
	if m.Project == nil {
		return d, nil
	}
	fork, err := m.repo.ForkPoint(ctx, commit, m.BaseTip)
	if fork == "" || err != nil {
		return d, cmp.Or(err, error(&vcs.ConflictError{Unrelated: true}))
	}
	var wasErr, oursErr error
	d.was, wasErr = s.pinsAt(ctx, m, fork)
	d.ours, oursErr = s.pinsAt(ctx, m, commit)
	d.theirs, err = s.pinsAt(ctx, m, m.BaseTip)
	return d, cmp.Or(wasErr, oursErr, err)
}

// bothMoved reports whether each side has moved a pin, so that their lines may meet.
func (d divergence) bothMoved() bool {
	return !maps.Equal(d.was, d.ours) && !maps.Equal(d.was, d.theirs)
}

// clashes reports whether the two sides have moved one pin to different commits.
func (d divergence) clashes() bool {
	for name, ours := range d.ours {
		if theirs := d.theirs[name]; ours != d.was[name] && theirs != d.was[name] && ours != theirs {
			return true
		}
	}
	return false
}

// finalPins returns what a project has to pin for the members below when it lands. One that has yet to land keeps its pin.
func (s *set) finalPins(ctx context.Context, m *member) (snapshot.Pins, error) {
	d, err := s.diverge(ctx, m, m.Tip)
	if err != nil {
		return nil, err
	}
	pins := snapshot.Pins{}
	for _, inner := range m.pinned() {
		name := inner.name()
		if pins[name], err = inner.pinOver(ctx, d.was[name], d.theirs[name]); err != nil {
			return nil, err
		}
	}
	return pins, nil
}

// pinOver returns the member's pin for a project whose own branch has meanwhile moved that from was to theirs.
func (m *member) pinOver(ctx context.Context, was, theirs vcs.Revision) (vcs.Revision, error) {
	ours := cmp.Or(m.landed, m.Tip)
	switch {
	case m.Tip == was && theirs != "":
		return theirs, nil
	case theirs == was || theirs == "" || theirs == ours || theirs == m.Tip:
		return ours, nil
	}
	clash := refusal.New(fmt.Sprintf("%s has moved the pin of %s too, to %s, and no commit of its branch holds both", m.Outer.Base, m.Path, theirs.Short()), rebaseFirst)
	// A step back takes commits out, which any later commit would bring in again.
	if !m.obtain(ctx, theirs) || m.obtain(ctx, was) && (vcs.Reaches(ctx, m.Repo, was, theirs) || vcs.Reaches(ctx, m.Repo, was, m.Tip)) {
		return "", clash
	}
	switch {
	case vcs.Reaches(ctx, m.Repo, ours, theirs), vcs.Reaches(ctx, m.Repo, m.Tip, theirs):
		return ours, nil
	case vcs.Reaches(ctx, m.Repo, theirs, ours) && m.landed != "":
		return theirs, nil
	}
	if err := m.FetchBase(ctx); err != nil {
		return "", err
	}
	switch {
	case !vcs.Reaches(ctx, m.Repo, m.BaseTip, theirs):
		return "", clash
	case m.landed == "":
		return ours, nil
	case !vcs.Reaches(ctx, m.Repo, m.BaseTip, ours):
		return "", clash
	}
	return m.oldestWith(ctx, ours, theirs)
}

const rebaseFirst = "bring the topic up to date: git scmproj rebase && git scmproj pr create --force-with-lease"

// oldestWith returns the first commit of the member's branch that had both.
func (m *member) oldestWith(ctx context.Context, a, b vcs.Revision) (vcs.Revision, error) {
	line, err := m.repo.FirstParents(ctx, m.BaseTip, a)
	if err != nil {
		return "", err
	}
	// The line is newest first, and starts with one that has both.
	lacking := sort.Search(len(line), func(i int) bool {
		return !vcs.Reaches(ctx, m.Repo, line[i], a) || !vcs.Reaches(ctx, m.Repo, line[i], b)
	})
	return line[lacking-1], nil
}

// whyFixed says why the project above cannot pin another commit than Tip, or is nil.
func (m *member) whyFixed() error {
	switch c := m.Component; {
	case c == nil || m.IsFloating():
		return nil
	case m.isPinnedForGood:
		return errors.New("the project above has been merged with that pin")
	case c.WantedBy == workspace.ByConfig:
		return errors.New(c.Config.At.String() + " holds it at that revision")
	default:
		return c.WhyFixed()
	}
}
