package patch

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
)

// Unsubscribe takes branches out of a subscription or, with none, ends it. What was merged stays.
func (s *Session) Unsubscribe(ctx context.Context, word string, branches []string) (*Subscriptions, error) {
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	// The project may have dropped the component since.
	project, subject := s.survey.Root, Subject{Component: word}
	if c, err := s.find(word); err == nil && c == s.clone && s.subscriptions[project][word] == nil {
		return s.unsubscribeClone(branches)
	} else if err == nil && c != s.clone {
		project, subject = c.Project, subjectOf(c)
	} else if s.subscriptions[project][word] == nil {
		return nil, err
	}
	was := s.subscriptions[project][subject.Component]
	if was == nil {
		return nil, noSubscription(subject.Path)
	}
	left := *was
	left.Branches = slices.DeleteFunc(slices.Clone(was.Branches), func(branch string) bool { return slices.Contains(branches, branch) })
	for _, branch := range branches {
		if !slices.Contains(was.Branches, branch) {
			return nil, notSubscribed(subject.Component, branch)
		}
	}
	ends := len(branches) == 0 || len(left.Branches) == 0 && !left.Maintain
	done, err := s.editLocal(ctx, project, func(local *meta.Editor) error {
		if ends {
			local.Remove(subscription.Section(subject.Component))
			return nil
		}
		return left.Write(local, subject.Component, was)
	})
	if err == nil && !ends {
		done.add(subject, left)
	}
	return done, err
}

func (s *Session) unsubscribeClone(branches []string) (*Subscriptions, error) {
	c, err := s.component(s.clone)
	switch {
	case err != nil:
		return nil, err
	case len(branches) > 0:
		return nil, notSubscribed(c.label(), branches[0])
	case !c.subscription.Maintain:
		return nil, noSubscription(c.label())
	}
	return c.subscribeClone(nil)
}

func noSubscription(label string) error {
	return refusal.New(label+" has no subscription", "see them all: git scmproj subscribe")
}

func notSubscribed(label, branch string) error {
	return refusal.New(label+" does not subscribe to "+branch, "see what it does: git scmproj subscribe")
}
