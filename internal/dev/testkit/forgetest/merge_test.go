package forgetest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

func (s *Scene) expectRefusal(user string, pr *forge.PullRequest, style forge.Style) {
	s.T.Helper()
	s.Get(pr)
	if err := s.As(user).Merge(s.T.Context(), pr, style); err == nil || errors.Is(err, forge.ErrNotYet) || s.Get(pr).State != forge.Open {
		s.T.Fatalf("the merge by %q was not refused for good: %v", user, err)
	}
}

// fetchMain returns the commit at the forge's main, and leaves it in FETCH_HEAD.
func (s *Scene) fetchMain() string {
	s.Git(s.Work, "fetch", "--quiet", s.Remote(Writer, Repository), "main")
	return s.Git(s.Work, "rev-parse", "FETCH_HEAD")
}

func TestEachStyleLandsAsItsForgeDoes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		kind           forge.Kind
		style, allowed forge.Style
		commits        string
		keepsTip       bool
	}{
		{forge.GitHub, forge.MergeCommit, forge.MergeCommit, "3", true},
		{forge.GitHub, forge.Squash, forge.Squash, "1", false},
		{forge.GitHub, forge.Rebase, forge.Rebase, "2", false},
		{forge.GitLab, forge.MergeCommit, forge.MergeCommit, "3", true},
		{forge.GitLab, forge.Squash, forge.Squash, "2", false},
		{forge.GitLab, forge.Squash, forge.Rebase, "1", false},
		{forge.GitLab, forge.Rebase, forge.Rebase, "2", true},
	} {
		t.Run(fmt.Sprint(c.kind, "-", c.style, "-", c.allowed), func(t *testing.T) {
			s := New(t, c.kind)
			s.Configure(forges.Rules{Styles: []forge.Style{c.style, c.allowed}})
			pr := s.proposeFromFork()
			pr.Tip = s.Push(pr.Head, "more", "new\n")
			testkit.Same(t, "the first try", s.As(Writer).Merge(t.Context(), pr, c.style), forge.ErrNotYet)
			s.Check(s.As(Writer).Merge(t.Context(), pr, c.style))
			want := *pr
			want.State, want.Landed = forge.Merged, s.Get(pr).Landed
			testkit.Same(t, "the merged one", *s.Get(pr), want)
			testkit.Same(t, "what landed", string(want.Landed), s.fetchMain())
			testkit.Same(t, "new commits", s.Git(s.Work, "rev-list", "--count", "main..FETCH_HEAD"), c.commits)
			testkit.Same(t, "the difference", s.Git(s.Work, "diff", "HEAD", "FETCH_HEAD"), "")
			testkit.Same(t, "main has the tip", s.Run(s.Work, "git", "merge-base", "--is-ancestor", "HEAD", "FETCH_HEAD").Code == 0, c.keepsTip)
		})
	}
}

func TestNotEvenTheOwnerPassesOverARule(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.Open()
		s.Push(Own("main"), "other", "new\n")
		for _, quirks := range []forges.Quirks{{}, {UsesRulesets: true}} {
			s.Check(s.Server.SetQuirks(Repository, quirks))
			for _, rules := range []forges.Rules{{Approvals: 1}, {RequiredChecks: []string{"build"}}, {MustBeUpToDate: true}, {Styles: []forge.Style{forge.Squash}}} {
				s.Configure(rules)
				s.expectRefusal(Owner, pr, forge.MergeCommit)
			}
		}
		s.Configure(forges.Rules{Approvals: 1, RequiredChecks: []string{"build"}})
		s.Check(s.Server.Review(Repository, pr.Number, Reviewer, true))
		s.Check(s.Server.Report(Repository, string(pr.Tip), "build", forge.Passed))
		s.Check(s.Server.Report(Repository, string(pr.Tip), "docs", forge.Failed))
		testkit.Same(t, "once the rules are met", s.As(Owner).Merge(t.Context(), pr, forge.MergeCommit), nil)
	})
}

func TestAMergeIsRefusedForGood(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.Open()
		s.expectRefusal(Outsider, pr, forge.MergeCommit)
		s.expectRefusal(Stranger, pr, forge.MergeCommit)
		s.Push(pr.Head, "more", "new\n")
		s.expectRefusal(Writer, pr, forge.MergeCommit)
		s.Push(Own("main"), "topic", "other\n")
		s.expectRefusal(Writer, s.Get(pr), forge.MergeCommit)

		s.Push(Own("early"), "early", "new\n")
		draft, err := s.As(Writer).Create(t.Context(), forge.Proposal{Head: Own("early"), Base: "main", Title: "Soon", IsDraft: true})
		s.Check(err)
		testkit.Same(t, "a draft's obstacles", s.Inspect(Writer, draft).Obstacles, nil)
		s.expectRefusal(Writer, draft, forge.MergeCommit)
	})
}

func TestTheRepositoryDecidesWhetherTheBranchGoes(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		for branch, deletes := range map[string]bool{"stays": false, "goes": true} {
			s.Configure(forges.Rules{DeletesBranches: deletes})
			s.Push(Own(branch), branch, "new\n")
			s.Check(s.As(Writer).Merge(t.Context(), s.Get(s.Propose(Writer, Own(branch))), forge.MergeCommit))
			testkit.Same(t, branch, strings.Contains(s.Git(s.Work, "ls-remote", "--heads", s.Remote(Writer, Repository)), branch), !deletes)
		}
	})
}
