package patch

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// A maintainer works in the library's own clone, which is no component of anything. It is the root of the
// workspace, whether or not it is a project, and this file lets it stand in for a component.

// Here is the word for the component that the user is in, or else for the clone.
const Here = "."

// cloneAsComponent returns nil unless the outermost root is a repository.
func cloneAsComponent(ctx context.Context, survey *workspace.Survey) (*workspace.Component, error) {
	w := survey.Workspace
	if w.Repo == nil || w.ID != "" {
		return nil, nil
	}
	origin, err := w.Repo.Origin(ctx)
	return &workspace.Component{
		Config: &meta.Component{}, Project: survey.Root, Name: filepath.Base(w.Dir), Path: ".", Dir: w.Dir,
		Source: vcs.Source{URL: origin}, Repo: w.Repo,
	}, err
}

func (c *component) isClone() bool { return c.Component == c.session.clone }

// NamesClone reports whether a word that is no component stands for the root: its path, or its name here or
// at its origin.
func NamesClone(survey *workspace.Survey, word string) bool {
	w := survey.Workspace
	return word == Here || w.Absolute(word) == w.Dir || word == filepath.Base(w.Dir) || word == repourl.BaseName(survey.Root.Origin)
}

// find is Survey.Find that also knows the clone.
func (s *Session) find(word string) (*workspace.Component, error) {
	found, err := s.survey.Find(word)
	switch {
	case err == nil || s.clone == nil:
		return found, err
	case NamesClone(s.survey, word):
		return s.clone, nil
	}
	refused := refusal.From(err)
	itself := "for " + s.clone.Name + " itself, write " + s.cloneWord() + " in its place"
	if len(s.survey.Components) == 0 {
		return nil, refusal.New(refused.Summary, itself)
	}
	return nil, refusal.New(refused.Summary, refused.Next+"\n"+itself)
}

// joinsUnnamed reports whether a command that names no component is about the clone too. Where there is no
// project it is about nothing else, and has to say what is wrong with the clone.
func (s *Session) joinsUnnamed() bool {
	return s.clone != nil && (!workspace.IsProject(s.clone.Dir) || s.clone.Repo.Kind() == meta.Git && s.clone.Source.URL != "")
}

// isBystander reports whether this is the root of a project, and nothing says that the user cares for its patches.
func (c *component) isBystander() bool {
	return c.isClone() && c.isUnnamed && len(c.session.survey.Components) > 0 && !c.follows()
}

// loadClone reads the clone's own subscription. It refuses a clone that has no remote.
func (c *component) loadClone() (err error) {
	if c.Source.URL == "" {
		return refusal.New(c.label()+" has no remote, and patches travel through the repository that its users clone",
			"name that one: "+c.git("remote add origin")+" URL")
	}
	c.subscription, err = subscription.ReadOwn(c.repo.ControlDir())
	return err
}

// moveClone makes request move the root. The components follow their pins, unless the user has checked out none.
func (m *move) moveClone(request *engine.Request) {
	request.Root, request.RootBasis = &vcs.Goal{Revision: m.to.Revision, Branch: m.to.Branch}, m.basis()
	if m.keepsFiles {
		request.FilesOnly = true
		return
	}
	// As with git switch, a branch that the origin has gets that for its upstream.
	request.Root.Source.Branch = m.to.Branch
	request.FilesOnly = !slices.ContainsFunc(m.session.survey.Components, func(c *workspace.Component) bool { return c.Repo != nil })
}

// subscribeClone stores the clone's settings or, with nil, removes them.
func (c *component) subscribeClone(wanted *subscription.Subscription) (*Subscriptions, error) {
	s := c.session
	done := &Subscriptions{DryRun: s.DryRun, Subscriptions: []Subscribed{}, Files: []engine.FileChange{}}
	if s.DryRun {
		return done, nil
	}
	return done, s.Workspace.RecordNote(c.repo, subscription.OwnFile, func() error { return subscription.WriteOwn(c.repo.ControlDir(), wanted) })
}
