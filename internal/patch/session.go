package patch

import (
	"cmp"
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/meta"
)

// A Session runs one command in a workspace.
type Session struct {
	Workspace *engine.Writer
	Runner    *proc.Runner
	Selection workspace.Selection
	// DryRun downloads and merges. It runs no test, moves no tree, and sends and remembers nothing.
	DryRun bool
	// Note hears of slow work, and Warn of what is odd but stops nothing.
	Note, Warn func(text string)

	survey *workspace.Survey
	// clone is the root as a library of its own, or nil.
	clone *workspace.Component
	// joiner makes every merge and rebase that a tree may move to.
	joiner        *integrate.Joiner
	subscriptions map[*workspace.Project]map[string]*subscription.Subscription
}

// load reads the workspace.
func (s *Session) load(ctx context.Context) (err error) {
	if s.survey, err = s.Workspace.LoadOrPlain(ctx, s.Selection); err != nil {
		return err
	}
	if s.clone, err = cloneAsComponent(ctx, s.survey); err != nil {
		return err
	}
	s.joiner = s.Workspace.NewJoiner(s.Selection, integrate.JoinPins)
	s.subscriptions = map[*workspace.Project]map[string]*subscription.Subscription{}
	for _, project := range s.survey.Projects() {
		// Project.Local is never a file that a repository brought, so no stranger can set a test.
		if s.subscriptions[project], err = subscription.Parse(s.Workspace.FromCwd(localPath(project)), project.Local); err != nil {
			return err
		}
	}
	return nil
}

func localPath(project *workspace.Project) string { return path.Join(project.Path, meta.LocalPath) }

// one reads the workspace, and returns the component that a word names.
func (s *Session) one(ctx context.Context, word string) (*component, error) {
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	found, err := s.find(word)
	if err != nil {
		return nil, err
	}
	return s.component(found)
}

// oneToChange is one for a command that may subscribe or hold a patch.
func (s *Session) oneToChange(ctx context.Context, word string) (*component, error) {
	if err := s.markInUse(); err != nil {
		return nil, err
	}
	return s.one(ctx, word)
}

// several reads the workspace, and returns what findAll does.
func (s *Session) several(ctx context.Context, words []string) ([]*component, error) {
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	return s.findAll(words)
}

// findAll returns the named components or, with no words, the clone and every git component that takes part.
func (s *Session) findAll(words []string) ([]*component, error) {
	var found []*workspace.Component
	for _, word := range words {
		c, err := s.find(word)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(found, c) {
			found = append(found, c)
		}
	}
	if len(words) == 0 {
		found = slices.DeleteFunc(slices.Clone(s.survey.Components), func(c *workspace.Component) bool {
			return c.Skipped || c.Repo == nil || c.Repo.Kind() != meta.Git || c.Source.URL == ""
		})
		if s.joinsUnnamed() {
			found = slices.Insert(found, 0, s.clone)
		}
	}
	components := make([]*component, len(found))
	for i := range found {
		c, err := s.component(found[i])
		if err != nil {
			return nil, err
		}
		components[i], c.isUnnamed = c, len(words) == 0
	}
	return components, nil
}

func (s *Session) component(found *workspace.Component) (c *component, err error) {
	c = &component{Component: found, session: s}
	if found.Repo == nil {
		return nil, refusal.New(found.Path+" is not checked out", "first: git scmproj checkout "+c.word())
	}
	var isGit bool
	if c.repo, isGit = git.From(found.Repo); !isGit {
		return nil, refusal.New(c.label()+" is a Bazaar component, and patches work only with git",
			"Bazaar has its own way: "+vcs.CommandIn(meta.Bazaar, s.Workspace.FromCwd(c.Path), "send -o FILE"))
	}
	c.subscription = cmp.Or(s.subscriptions[found.Project][found.Name], &subscription.Subscription{})
	if c.ledger, err = ledger.Read(c.repo.ControlDir()); err == nil && c.isClone() {
		err = c.loadClone()
	}
	return c, err
}
