package forgetest

import (
	"errors"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func onBoth(t *testing.T, test func(*testing.T, *Scene)) {
	t.Parallel()
	for _, kind := range []forge.Kind{forge.GitHub, forge.GitLab} {
		t.Run(string(kind), func(t *testing.T) { test(t, New(t, kind)) })
	}
}

func (s *Scene) proposeFromFork() *forge.PullRequest {
	s.Check(s.Server.Fork(Repository, Outsider))
	head := forge.Branch{Repository: "outsider/engine", Name: "topic"}
	s.Push(head, "theirs", "new\n")
	return s.Propose(Outsider, head)
}

// found returns 0 if there is none.
func (s *Scene) found(head forge.Branch, orEnded bool) int {
	pr, err := s.As(Writer).Find(s.T.Context(), head, orEnded)
	if errors.Is(err, forge.ErrNoPullRequest) {
		return 0
	}
	s.Check(err)
	return pr.Number
}

func TestOddTitlesAndBranchesComeBackAsTheyWent(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		for i, branch := range []string{"team/a+b&c=d", "100%#1", "größe'\"$x"} {
			proposal := forge.Proposal{Head: Own(branch), Base: "main", Title: `Drafting "<b>" \ 日本 & $(x)`, Body: "/close\n\n```\n/close\n```\nend", IsDraft: i == 1}
			tip := s.Push(proposal.Head, "file", branch)
			made, err := s.As(Writer).Create(t.Context(), proposal)
			s.Check(err)
			want := forge.PullRequest{
				Number: i + 1, URL: made.URL, State: forge.Open, Title: proposal.Title, Body: proposal.Body, IsDraft: proposal.IsDraft,
				Head: proposal.Head, Tip: tip, Base: "main",
			}
			found, err := s.As(Writer).Find(t.Context(), proposal.Head, false)
			s.Check(err)
			testkit.Same(t, "made, read and found", []forge.PullRequest{*made, *s.Get(made), *found}, []forge.PullRequest{want, want, want})
			testkit.Same(t, "its page is the repository's", strings.HasPrefix(made.URL, s.Server.URL()+"/"+Repository+"/"), true)
			testkit.Same(t, "its head is closed", s.Inspect(Writer, made).IsHeadClosed, false)
		}
	})
}

func TestAnOddBaseCanBeInspectedAndMergedInto(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		s.Push(Own("release/1#%"), "base", "new\n")
		s.Push(Own("topic"), "topic", "new\n")
		pr, err := s.As(Writer).Create(t.Context(), forge.Proposal{Head: Own("topic"), Base: "release/1#%", Title: "Fix"})
		s.Check(err)
		testkit.Same(t, "conflicts", s.Inspect(Writer, pr).Conflicts, forge.NoConflict)
		testkit.Same(t, "the merge", s.As(Writer).Merge(t.Context(), pr, forge.MergeCommit), nil)
	})
}

func TestASecondPullRequestForABranchIsRefused(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		_, err := s.As(Writer).Create(t.Context(), forge.Proposal{Head: s.Open().Head, Base: "main", Title: "Again"})
		if !api.HasStatus(err, http.StatusConflict, http.StatusUnprocessableEntity) || !strings.Contains(err.Error(), "already exists") {
			t.Errorf("got %v", err)
		}
	})
}

func TestAMissingPullRequestIsToldFromAHiddenRepository(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		s.Configure(forges.Rules{IsPrivate: true})
		_, err := s.As(Writer).Get(t.Context(), 7)
		testkit.Same(t, "a missing one", err, forge.ErrNoPullRequest)
		for user, advice := range map[string]string{Stranger: "give a token", Outsider: "what your token may do"} {
			if _, err := s.As(user).Get(t.Context(), 7); !api.HasStatus(err, http.StatusNotFound) || !strings.Contains(refusal.From(err).Next, advice) {
				t.Errorf("%q got %v", user, refusal.From(err))
			}
		}
	})
}

func TestFindPrefersTheOpenOneAndThenTheLastToEnd(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		s.Push(Own("stable"), "stable", "new\n")
		first := s.Open()
		for range 4 {
			later, err := s.As(Writer).Create(t.Context(), forge.Proposal{Head: first.Head, Base: "stable", Title: "Port"})
			s.Check(err)
			testkit.Same(t, "the newest open one", s.found(first.Head, true), later.Number)
			s.Check(s.Server.CloseByHand(Repository, later.Number))
		}
		testkit.Same(t, "the open one on the last page", s.found(first.Head, true), 1)
		s.Configure(forges.Rules{DeletesBranches: true})
		s.Check(s.Server.MergeByHand(Repository, 1, forge.Squash))
		s.Run(s.Work, "git", "push", s.Remote(Writer, Repository), ":refs/heads/topic")
		testkit.Same(t, "an open one", s.found(first.Head, false), 0)
		testkit.Same(t, "the last to end", s.found(first.Head, true), 1)
		testkit.Same(t, "the state of a closed one", s.Get(&forge.PullRequest{Number: 2}).State, forge.Closed)
		testkit.Same(t, "one from no branch", s.found(Own(""), true), 0)
	})
}

func TestFindTellsForksApartAndIgnoresCase(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		theirs, ours := s.proposeFromFork(), s.Open()
		s.Check(s.Server.ForkAs(Repository, "shop/copy"))
		sibling := forge.Branch{Repository: "shop/copy", Name: "other"}
		s.Push(sibling, "copy", "new\n")
		copied := s.Propose(Owner, sibling)
		testkit.Same(t, "the fork's head", s.Get(theirs).Head, forge.Branch{Repository: "outsider/engine", Name: "topic"})
		testkit.Same(t, "the sibling's head", s.Get(copied).Head, sibling)
		for head, want := range map[forge.Branch]int{
			{Repository: "Outsider/Engine", Name: "topic"}: theirs.Number,
			{Repository: "SHOP/engine", Name: "topic"}:     ours.Number,
			{Repository: "shop/engine", Name: "Topic"}:     0,
			{Repository: "shop/copy", Name: "other"}:       copied.Number,
			{Repository: "shop/copy", Name: "topic"}:       0,
			{Repository: "nobody/engine", Name: "topic"}:   0,
		} {
			testkit.Same(t, head.Repository+":"+head.Name, s.found(head, true), want)
		}
	})
}

func TestEditChangesOnlyWhatItSets(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		s.Push(Own("topic"), "topic", "new\n")
		pr, err := s.As(Writer).Create(t.Context(), forge.Proposal{Head: Own("topic"), Base: "main", Title: "One", Body: "text", IsDraft: true})
		s.Check(err)
		for _, step := range []struct {
			edit        forge.Edit
			title, body string
			isDraft     bool
		}{
			{forge.Edit{}, "One", "text", true},
			{forge.Edit{Title: new("Two")}, "Two", "text", true},
			{forge.Edit{Body: new("/close")}, "Two", "/close", true},
			{forge.Edit{Ready: true}, "Two", "/close", false},
			{forge.Edit{Ready: true, Body: new("")}, "Two", "", false},
			{forge.Edit{Title: new("Three")}, "Three", "", false},
		} {
			s.Check(s.As(Writer).Edit(t.Context(), pr, step.edit))
			want := *pr
			want.Title, want.Body, want.IsDraft = step.title, step.body, step.isDraft
			testkit.Same(t, "after the edit", *s.Get(pr), want)
		}
		if err := s.As(Outsider).Edit(t.Context(), pr, forge.Edit{Body: new("mine")}); !api.HasStatus(err, http.StatusForbidden) {
			t.Errorf("an outsider's edit: %v", err)
		}
	})
}

func TestARateLimitIsWaitedOutUnlessItIsLong(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.Open()
		s.Server.LimitRate(Writer, 3, 0)
		testkit.Same(t, "after three refusals", s.Get(pr), pr)
		s.Server.LimitRate(Writer, 1, time.Hour)
		if _, err := s.As(Writer).Get(t.Context(), pr.Number); err == nil || !strings.Contains(refusal.From(err).Error(), "rate limit ends in 1h0m0s") {
			t.Errorf("got %v", err)
		}
	})
}
