package integrate

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Pick is a commit whose change is made again, or taken back.
type Pick struct {
	// The change is from Parent, which is "" for a first commit.
	Commit, Parent vcs.Revision
	Reverts        bool
	// NotesOrigin adds the commit's id to the message of a copy.
	NotesOrigin bool
}

// Pick commits each change on top of onto, in a git repository. Where one moved a pin, the component gets the
// matching commits on top of its present pin, and those are pinned. A change that adds nothing is left out.
func (j *Joiner) Pick(ctx context.Context, id state.ID, repo vcs.Repository, onto vcs.Revision, picks ...Pick) (vcs.Revision, error) {
	for _, pick := range picks {
		draft, err := pick.draft(ctx, repo)
		if err != nil {
			return "", err
		}
		if onto, err = j.pickDraft(ctx, id, repo, onto, pick, draft); err != nil {
			return "", err
		}
	}
	return onto, nil
}

// draft words the commit as git does.
func (p Pick) draft(ctx context.Context, repo vcs.Repository) (vcs.Draft, error) {
	message, err := vcs.ReplayerOf(repo).Message(ctx, p.Commit)
	if !p.Reverts {
		if p.NotesOrigin {
			message += "\n\n(cherry picked from commit " + string(p.Commit) + ")"
		}
		return vcs.Draft{From: p.Parent, To: p.Commit, Message: message, Author: p.Commit}, err
	}
	subject, _, _ := strings.Cut(message, "\n")
	message = `Revert "` + subject + "\"\n\nThis reverts commit " + string(p.Commit) + "."
	if _, noSnapshot := repo.ReadFile(ctx, p.Commit, meta.SnapshotPath); noSnapshot != nil {
		return vcs.Draft{From: p.Commit, To: p.Parent, Message: message}, err
	}
	// A snapshot that cannot be read is for the pick to refuse.
	before, _ := workspace.PinsAt(ctx, repo, p.Commit)
	after, _ := workspace.PinsAt(ctx, repo, p.Parent)
	return vcs.Draft{From: p.Commit, To: p.Parent, Message: pinlist.Add(message, pinlist.InNameOrder(pinlist.Compare(before, after)))}, err
}

func (j *Joiner) pickDraft(ctx context.Context, id state.ID, repo vcs.Repository, onto vcs.Revision, pick Pick, draft vcs.Draft) (vcs.Revision, error) {
	commit, err := vcs.ReplayerOf(repo).Draft(ctx, draft)
	if err != nil {
		return "", err
	}
	result, err := j.join(ctx, id, repo, vcs.Join{
		Tip: commit, Base: draft.From, Other: onto, Rebase: true, Only: []vcs.Revision{commit}, Picks: true, Unsigned: j.isTrial,
		File: meta.SnapshotPath, Gitlinks: j.joinsGitlinks(ctx, id, repo, draft.From, draft.To, onto), Reword: pinlist.Rewrite,
		MergeFile: func(sides vcs.Sides, _ bool) ([]byte, error) {
			return j.pickPins(ctx, j.projects(ctx, id), sides, pinPick{Pick: pick, message: pinlist.Remove(draft.Message)})
		},
	})
	return result.Revision, err
}

// A pinPick is a pin that a picked change took from one revision to another, and that is now at a third.
type pinPick struct {
	Pick
	message       string
	from, to, now vcs.Revision
}

func (j *Joiner) pickPins(ctx context.Context, project *Project, sides vcs.Sides, p pinPick) ([]byte, error) {
	if project == nil {
		return nil, errUnreadableProject
	}
	parsed, err := parseSides(project.SnapshotFile, sides)
	if err != nil {
		return nil, err
	}
	outcome := pinOutcome{pins: snapshot.Pins{}}
	maps.Copy(outcome.pins, parsed.other)
	for _, move := range pinlist.InNameOrder(pinlist.Compare(parsed.base, parsed.this)) {
		p.from, p.to, p.now = move.Old, move.New, outcome.pins[move.Name]
		switch {
		case p.to == "":
			delete(outcome.pins, move.Name)
		case p.from == "":
			outcome.set(project, move.Name, cmp.Or(p.now, p.to), nil)
		case p.now != p.to:
			pin, err := j.pickPin(ctx, project.Components[move.Name], move.Name, p)
			outcome.set(project, move.Name, pin, err)
		}
	}
	return outcome.snapshot(project.styleFor(sides), "the commit's change cannot be made in ")
}

func (j *Joiner) pickPin(ctx context.Context, c *Component, name string, p pinPick) (vcs.Revision, error) {
	switch {
	case c == nil || p.now == "":
		return "", refusal.New("the commit moves its pin, and the project has no such pin now", "add it first: git scmproj add URL")
	case c.Config.Resolved != "" || c.Config.CarryPatches() != "" || strings.EqualFold(c.Config.PushURL(), meta.NoPushes):
		if p.now != p.from {
			return "", refusal.New("it takes no commits of yours, and its pin has moved since", "choose its revision yourself, then: git scmproj snapshot "+refusal.Word(c.Dir))
		}
		return p.to, nil
	case c.Repo == nil:
		return "", refusal.New("it is not checked out", "first: git scmproj checkout "+refusal.Word(name))
	}
	if err := c.fetch(ctx, "", p.from, p.to, p.now); err != nil {
		return "", err
	}
	isForward, err := c.Repo.Contains(ctx, p.to, p.from)
	if err != nil {
		return "", err
	}
	picks, err := p.oneByOne(ctx, c.Repo, isForward)
	switch {
	case err != nil:
		return "", err
	case isForward && p.now == p.from && (picks == nil || p.Reverts):
		// The commits fit as they are.
		return p.to, nil
	case vcs.ReplayerOf(c.Repo) == nil:
		return "", refusal.New("it is a Bazaar tree, in which the commits cannot be made for you", "make the change there, then commit it: "+
			vcs.CommandIn(c.Repo.Kind(), c.Dir, vcs.MergeFromItself("revid:"+string(p.from)+"..revid:"+string(p.to))))
	}
	onto, err := c.asLanded(ctx, p.now)
	if err != nil {
		return "", err
	}
	if picks != nil {
		return j.Pick(ctx, c.ID, c.Repo, onto, picks...)
	}
	return j.pickDraft(ctx, c.ID, c.Repo, onto, p.Pick, vcs.Draft{From: p.from, To: p.to, Message: p.message})
}

// oneByOne returns a pick for each commit between the two pins. It returns none if those are many or are not in
// a row, and one commit then makes the whole change.
func (p pinPick) oneByOne(ctx context.Context, repo vcs.Repository, isForward bool) (picks []Pick, err error) {
	older, newer := p.to, p.from
	if isForward {
		older, newer = p.from, p.to
	}
	history := vcs.ProvenanceOf(repo)
	if history == nil {
		return nil, nil
	}
	line, err := history.Above(ctx, newer, older)
	if len(line) == 0 || len(line) > fewCommits || slices.ContainsFunc(line, vcs.Descent.IsMerge) || cmp.Or(line[0].Parents...) != older {
		return nil, err
	}
	for _, commit := range line {
		picks = append(picks, Pick{Commit: commit.Revision, Parent: commit.Parents[0], Reverts: !isForward, NotesOrigin: p.NotesOrigin})
	}
	if !isForward {
		slices.Reverse(picks)
	}
	return picks, err
}

// asLanded returns what a pin became if a forge has merged, squashed or rebased it, and else the pin. Commits on the pin
// itself could never be pushed to the branch that it has landed on.
func (c *Component) asLanded(ctx context.Context, pin vcs.Revision) (vcs.Revision, error) {
	unpublished, err := c.Repo.Unpublished(ctx, pin)
	if unpublished > 0 || err != nil {
		return pin, err
	}
	if !vcs.Reaches(ctx, c.Repo, c.Mainline(ctx), pin) {
		// With no answer, the branch as last seen will do.
		_ = c.Fetch(ctx, "")
	}
	tip := c.Mainline(ctx)
	if tip == "" || tip == pin {
		return pin, nil
	}
	if vcs.Reaches(ctx, c.Repo, tip, pin) {
		// A forge's merge commit changes no file of the pin.
		if patch, err := vcs.ReviewerOf(c.Repo).Diff(ctx, vcs.Difference{From: pin, To: tip}); err != nil || len(patch) > 0 {
			return pin, err
		}
		return tip, nil
	}
	landedAs, err := LandedAs(ctx, c.Repo, pin, tip)
	return cmp.Or(landedAs, pin), err
}
