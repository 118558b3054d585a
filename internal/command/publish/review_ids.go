package publish

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/recopy"
)

// A rewriter gives commits their Change-Id, and mends the pins above them.
type rewriter struct {
	*publisher
	// messages holds the new ones, by repository and commit.
	messages map[workspace.ID]map[vcs.Revision]string
	copies   map[workspace.ID]recopy.Copies
	targets  map[workspace.ID]engine.Target
	request  engine.Request
	done     []Rewritten
}

// giveChangeIDs rewrites the unpublished commits that have no Change-Id, in all repositories or none.
func (p *publisher) giveChangeIDs(ctx context.Context, uploads []*change) error {
	r := &rewriter{
		publisher: p, messages: map[workspace.ID]map[vcs.Revision]string{},
		copies: map[workspace.ID]recopy.Copies{}, targets: map[workspace.ID]engine.Target{},
		request: engine.Request{Selection: p.Selection, DryRun: p.DryRun, MovesToCopies: true},
	}
	for _, c := range uploads {
		if err := r.planMessages(ctx, c); err != nil {
			return &refusal.Error{Summary: "nothing was uploaded", Reasons: []refusal.Reason{refusal.Because(c.path, err)}}
		}
	}
	if len(r.messages) == 0 {
		return nil
	}
	if err := r.copyProject(ctx, p.survey.Root); err != nil {
		return err
	}
	r.request.FilesOnly = len(r.request.Only) == 0
	r.request.Target = func(c *workspace.Component) engine.Target {
		if target, isCopied := r.targets[c.ID]; isCopied {
			return target
		}
		return engine.Target{Stay: true}
	}
	if _, err := p.writer.Run(ctx, r.request); err != nil {
		return err
	}
	p.report.Rewritten = r.done
	for _, c := range uploads {
		copies := r.copies[c.part.ID]
		if c.to.Tip = copies.Of(c.to.Tip); c.pin != nil {
			c.pin.Pin = copies.Of(c.pin.Pin)
		}
	}
	return nil
}

// planMessages also notes the Change-Id that the change's oldest commit has, or will have.
func (r *rewriter) planMessages(ctx context.Context, c *change) error {
	repo, _ := git.From(c.repo)
	commits, err := repo.Outgoing(ctx, c.to.Tip)
	if err != nil {
		return err
	}
	messages := map[vcs.Revision]string{}
	for _, commit := range commits {
		message, err := repo.Message(ctx, commit.Revision)
		if err != nil {
			return err
		}
		line := changeid.In(message)
		if line == "" {
			// After an undo or a kill the commit gets the same one again, and so stays one change.
			if line = repo.NewChangeID(ctx, string(c.part.ID)+string(commit.Revision)); line != "" {
				messages[commit.Revision] = changeid.Add(message, line)
			}
		}
		if commit.Revision == c.oldest.Revision {
			c.oldestID = line
		}
	}
	if len(messages) == 0 {
		return nil
	}
	r.messages[c.part.ID] = messages
	return r.checkRewritable(ctx, c, messages)
}

func (r *rewriter) checkRewritable(ctx context.Context, c *change, messages map[vcs.Revision]string) error {
	today := r.revisions.Today(c.part.ID)
	at, err := c.repo.Position(ctx)
	if err != nil || vcs.Reaches(ctx, c.repo, at.Revision, c.to.Tip) && (c.pin == nil || today != nil && today.Repo != nil) {
		return err
	}
	problem := c.to.Tip.Short() + " is not checked out, so " + refusal.Count(len(messages), "commit") + " cannot get a Change-Id"
	if c.part.IsFloating() {
		return refusal.New(problem, "go there: git scmproj switch "+refusal.Word(r.guide.Topic()))
	}
	word := r.w.PathWord(c.path)
	return refusal.New(problem, "if you have amended it, pin that: git scmproj commit --amend "+word+"\nor go there: git scmproj checkout "+word)
}

// copyProject copies the commits of the components, and then those that pin them.
func (r *rewriter) copyProject(ctx context.Context, project *workspace.Project) error {
	for _, c := range project.Components {
		var err error
		if c.Sub != nil {
			err = r.copyProject(ctx, c.Sub)
		} else {
			err = r.copyTree(ctx, c.ID, c.Path, c.Repo, nil)
		}
		if err != nil {
			return err
		}
	}
	return r.copyTree(ctx, project.ID, project.RepoPath, project.Repo, project)
}

// copyTree copies what a tree has checked out, if need be, and plans its move. project is nil unless the tree is one.
func (r *rewriter) copyTree(ctx context.Context, id workspace.ID, path string, tree vcs.Repository, project *workspace.Project) error {
	repo, isGit := git.From(tree)
	hasPinsToMend := project != nil && slices.ContainsFunc(project.Components, func(c *workspace.Component) bool { return r.copies[c.ID] != nil })
	if !isGit || r.messages[id] == nil && !hasPinsToMend {
		return nil
	}
	at, err := repo.Position(ctx)
	if err != nil {
		return err
	}
	line := recopy.Line{Repo: repo, Project: project, Revisions: r.revisions, Messages: r.messages[id]}
	line.Pin = func(_ vcs.Revision, name string, pin vcs.Revision) vcs.Revision { return r.copies[id.Child(name)][pin] }
	if line.Commits, err = repo.Outgoing(ctx, at.Revision); len(line.Commits) == 0 {
		return err
	}
	if r.DryRun {
		line.Repo = repo.Unsigned()
	}
	copies, err := line.Copy(ctx)
	if len(copies) == 0 {
		return err
	}
	tip := copies.Of(at.Revision)
	r.copies[id], r.done = copies, append(r.done, Rewritten{Path: path, From: at.Revision, To: tip, ChangeIDs: len(line.Messages)})
	if id == r.w.ID {
		r.request.Root, r.request.RootBasis = &vcs.Goal{Revision: tip, Branch: at.Branch, Detach: at.Branch == ""}, engine.Basis{At: at}
		return nil
	}
	// A pin that is not committed yet follows too.
	c := r.revisions.Today(id)
	isPinned := c.Pin == at.Revision && c.WhyFixed() == nil
	r.targets[id] = engine.Target{Revision: string(tip), Branch: at.Branch, Basis: engine.Basis{At: at}, Pin: isPinned, Personal: !isPinned}
	r.request.Only = append(r.request.Only, id)
	return nil
}
