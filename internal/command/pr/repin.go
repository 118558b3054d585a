package pr

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
	"github.com/scmproj/git-scmproj/internal/workspace/recopy"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// withPins returns commit if it has these pins, and else a temporary child of it that does.
func (s *set) withPins(ctx context.Context, m *member, commit vcs.Revision, pins snapshot.Pins) (vcs.Revision, error) {
	if len(pins) == 0 {
		return commit, nil
	}
	project, err := s.reader.Revisions.Project(ctx, m.Component, m.Repo, commit)
	if project == nil {
		return commit, err
	}
	wanted := maps.Clone(project.Pins)
	for name, pin := range pins {
		if wanted[name] != "" {
			wanted[name] = pin
		}
	}
	if maps.Equal(wanted, project.Pins) {
		return commit, nil
	}
	files, err := recopy.FilesWithPins(ctx, m.repo, project, commit, wanted)
	if err != nil {
		return "", err
	}
	return m.repo.ForTrials().Draft(ctx, vcs.Draft{From: commit, To: files, Message: repinSubject})
}

// combine returns a commit with the files that merging ours into theirs gives, if both had these pins.
func (s *set) combine(ctx context.Context, m *member, ours, theirs vcs.Revision, pins snapshot.Pins) (vcs.Revision, error) {
	isAhead := vcs.Reaches(ctx, m.Repo, ours, theirs)
	ours, err := s.withPins(ctx, m, ours, pins)
	if isAhead || err != nil {
		return ours, err
	}
	if theirs, err = s.withPins(ctx, m, theirs, pins); err != nil {
		return "", err
	}
	joined, err := s.joiner.Join(ctx, m.ID, m.repo.ForTrials(), integrate.Request{Tip: ours, Other: theirs, IsTrial: true})
	return joined.Revision, err
}

const repinSubject = "Pin what has landed"

// A repin is what a project's pull request needs before it can land.
type repin uint8

const (
	noRepin repin = iota
	// addCommit puts one commit on top. If the base has moved pins too, that merges the base.
	addCommit
	// replay copies each commit onto the base with mended pins, as all of them will be in its history.
	replay
)

// planRepin goes by the styles of the members below that have yet to land.
func (s *set) planRepin(ctx context.Context, m *member, d divergence) (repin, error) {
	isMoved := d.clashes() || d.bothMoved() && m.standing.Conflicts != forge.NoConflict
	isReplaced := false
	for _, inner := range m.pinned() {
		isMoved = isMoved || d.ours[inner.name()] != m.pins[inner.name()]
		isReplaced = isReplaced || inner.landed == "" && (inner.style != forge.MergeCommit || inner.repin == replay)
		isMoved = isMoved || inner.landed == "" && inner.repin != noRepin
	}
	var err error
	if m.style != forge.Squash && !isReplaced {
		isReplaced, err = s.hasReplacedPins(ctx, m, d)
	}
	switch {
	case m.style != forge.Squash && isReplaced, m.style == forge.Rebase && isMoved:
		return replay, err
	case isMoved || isReplaced:
		return addCommit, err
	}
	return noRepin, err
}

// hasReplacedPins reports whether a commit of the pull request has a pin that the final one does not contain.
func (s *set) hasReplacedPins(ctx context.Context, m *member, d divergence) (bool, error) {
	if len(m.pins) == 0 {
		return false, nil
	}
	commits, err := m.repo.Log(ctx, m.pr.Tip, m.BaseTip)
	for _, commit := range commits {
		pins, err := s.pinsAt(ctx, m, commit.Revision)
		if err != nil {
			return false, err
		}
		for _, inner := range m.pinned() {
			if pin := pins[inner.name()]; pin != "" && pin != d.was[inner.name()] && pin != inner.Was && !vcs.Reaches(ctx, inner.Repo, m.pins[inner.name()], pin) {
				return true, nil
			}
		}
	}
	return false, err
}

// repinned returns the new tip of a project's pull request. With isTrial its commits are not signed.
func (s *set) repinned(ctx context.Context, m *member, isTrial bool) (vcs.Revision, error) {
	repo := m.repo
	if isTrial {
		repo = repo.ForTrials()
	}
	d, err := s.diverge(ctx, m, m.pr.Tip)
	if err != nil {
		return "", err
	}
	if m.repin == replay {
		return s.replayed(ctx, m, repo, d)
	}
	parents, other := []vcs.Revision{m.pr.Tip}, m.pr.Tip
	if !maps.Equal(d.was, d.theirs) {
		parents, other = append(parents, m.BaseTip), m.BaseTip
	}
	files, err := s.combine(ctx, m, m.pr.Tip, other, m.pins)
	if err != nil {
		return "", err
	}
	message := repinSubject
	if m.Project.Kind == workspace.MetaFiles {
		message = pinlist.Add(message, pinlist.InNameOrder(pinlist.Compare(m.innerPins(d.ours), m.pins)))
	}
	return repo.CommitFiles(ctx, files, strings.TrimSpace(message), parents...)
}

// replayed copies each commit onto the base, with the pins that its own have become.
func (s *set) replayed(ctx context.Context, m *member, repo *git.Repository, d divergence) (vcs.Revision, error) {
	line, err := repo.FirstParents(ctx, m.pr.Tip, m.BaseTip)
	if err != nil {
		return "", err
	}
	tip := m.BaseTip
	for i, commit := range slices.Backward(line) {
		pins := m.pins
		if i > 0 {
			if pins, err = s.earlierPins(ctx, m, commit, d); err != nil {
				return "", err
			}
		}
		files, err := s.combine(ctx, m, commit, m.BaseTip, pins)
		if err != nil {
			return "", err
		}
		if tip, err = copyOnto(ctx, repo, tip, commit, files); err != nil {
			return "", err
		}
	}
	return tip, nil
}

// copyOnto leaves out a commit that no longer changes anything, as a merge of the base does.
func copyOnto(ctx context.Context, repo *git.Repository, onto, commit, files vcs.Revision) (vcs.Revision, error) {
	if changed, err := repo.ChangedPaths(ctx, onto, files); len(changed) == 0 {
		return onto, err
	}
	message, err := repo.Message(ctx, commit)
	if err != nil {
		return "", err
	}
	// A project of another kind has no snapshot, and no list of pins in its messages.
	before, _ := repo.ReadFile(ctx, onto, meta.SnapshotPath)
	after, _ := repo.ReadFile(ctx, files, meta.SnapshotPath)
	return repo.CopyCommit(ctx, commit, files, pinlist.Rewrite(message, before, after), []vcs.Revision{onto})
}

// earlierPins returns the pins for the copy of a commit before the last.
func (s *set) earlierPins(ctx context.Context, m *member, commit vcs.Revision, last divergence) (snapshot.Pins, error) {
	d, err := s.diverge(ctx, m, commit)
	pins := snapshot.Pins{}
	byName := lookup.First(m.inner, (*member).name)
	for name, pin := range d.ours {
		if pin == d.was[name] || pin == "" {
			continue
		}
		// By default it gets the final pin, as its own may be on no branch once the topic's are deleted.
		pins[name] = cmp.Or(m.pins[name], last.theirs[name], last.ours[name], pin)
		if inner := byName[name]; inner != nil {
			theirs := d.theirs[name]
			if copied := inner.copyOf(ctx, pin, m.pins[name]); copied != "" && (theirs == d.was[name] || vcs.Reaches(ctx, inner.Repo, copied, theirs)) {
				pins[name] = copied
			}
		}
	}
	return pins, err
}

// copyOf returns the commit of final that stands for an earlier pin, or "". A rebase keeps a commit's subject, author and date.
func (m *member) copyOf(ctx context.Context, pin, final vcs.Revision) vcs.Revision {
	if vcs.Reaches(ctx, m.Repo, final, pin) {
		return pin
	}
	originals, _ := vcs.ReviewerOf(m.Repo).Entries(ctx, pin, final)
	copies, _ := vcs.ReviewerOf(m.Repo).Entries(ctx, final, pin)
	if len(originals) == 0 {
		return ""
	}
	like := originals[0]
	differs := func(e vcs.LogEntry) bool {
		return e.Subject != like.Subject || e.Author != like.Author || !e.Date.Equal(like.Date)
	}
	originals, copies = slices.DeleteFunc(originals, differs), slices.DeleteFunc(copies, differs)
	if len(copies) < len(originals) {
		return ""
	}
	return copies[len(copies)-len(originals)].Revision
}
