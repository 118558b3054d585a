package forgetest

import (
	"fmt"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

func TestConflictsAreUndecidedAtFirstAndForAnotherHead(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.Open()
		next := func() forge.Conflicts {
			standing, err := s.As(Writer).Inspect(t.Context(), pr)
			s.Check(err)
			testkit.Same(t, "obstacles", standing.Obstacles, nil)
			return standing.Conflicts
		}
		testkit.Same(t, "a new one", []forge.Conflicts{next(), next()}, []forge.Conflicts{forge.Undecided, forge.NoConflict})
		s.Push(Own("main"), "topic", "other\n")
		testkit.Same(t, "with a new base", []forge.Conflicts{next(), next()}, []forge.Conflicts{forge.Undecided, forge.InConflict})
		s.Push(pr.Head, "more", "new\n")
		testkit.Same(t, "with a new head", []forge.Conflicts{next(), next()}, []forge.Conflicts{forge.Undecided, forge.Undecided})
	})
}

func TestReviewsAddUp(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.Open()
		expect := func(want string) {
			t.Helper()
			standing := s.Inspect(Writer, pr)
			testkit.Same(t, "the review", fmt.Sprint(standing.Review, " ", standing.Approvals), want)
			testkit.Same(t, "obstacles", standing.Obstacles, nil)
		}
		review := func(user string, approves bool) { s.Check(s.Server.Review(Repository, pr.Number, user, approves)) }
		review(Outsider, true)
		expect("none 0")
		review(Reviewer, false)
		expect("changes-requested 0")
		review(Reviewer, true)
		expect("approved 1")
		s.Configure(forges.Rules{Approvals: 2, DismissesApprovals: true})
		expect("required 1")
		review(Owner, false)
		expect("changes-requested 1")
		review(Owner, true)
		expect("approved 2")
		s.Push(pr.Head, "more", "new\n")
		expect("required 0")
	})
}

func TestChecksAreThoseOfTheTipInNameOrder(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.Open()
		testkit.Same(t, "without CI", s.Inspect(Writer, pr).Checks, nil)
		s.Configure(forges.Rules{RequiredChecks: []string{"unit", "ci/b", "build"}})
		for name, state := range map[string]forge.CheckState{
			"build": forge.Passed, "docs": forge.Failed, "lint": forge.Pending, "ci/a": forge.Passed, "ci/b": forge.Failed, "ci/c": forge.Pending,
		} {
			s.Check(s.Server.Report(Repository, string(pr.Tip), name, state))
		}
		standing := s.Inspect(Writer, pr)
		testkit.Same(t, "checks", Summary(standing.Checks), "build passed!, ci/a passed, ci/b failed!, ci/c pending, docs failed, lint pending, unit pending!")
		testkit.Same(t, "a check's page", standing.Checks[0].URL, s.Server.URL()+"/checks/build")
		testkit.Same(t, "obstacles", standing.Obstacles, nil)
		s.Push(pr.Head, "more", "new\n")
		testkit.Same(t, "after a push", Summary(s.Inspect(Writer, pr).Checks), "build pending!, ci/b pending!, unit pending!")
	})
}

func TestAConflictHidesNothingElse(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.Open()
		s.Push(Own("main"), "topic", "other\n")
		s.Configure(forges.Rules{Approvals: 1, RequiredChecks: []string{"build"}, MustBeUpToDate: true, Styles: []forge.Style{forge.Squash}})
		s.Check(s.Server.SetQuirks(Repository, forges.Quirks{UsesRulesets: true}))
		testkit.Same(t, "the standing", s.Inspect(Owner, pr), forge.Standing{
			Review: forge.ReviewRequired, Checks: []forge.Check{{Name: "build", State: forge.Pending, IsRequired: true}},
			Conflicts: forge.InConflict, IsBehind: true, Styles: []forge.Style{forge.Squash},
		})
	})
}

func TestItIsBehindOnlyIfARuleMinds(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.Open()
		s.Push(Own("main"), "other", "new\n")
		testkit.Same(t, "without a rule", s.Inspect(Writer, pr).IsBehind, false)
		s.Configure(forges.Rules{MustBeUpToDate: true})
		standing := s.Inspect(Writer, pr)
		testkit.Same(t, "with one", standing.IsBehind, true)
		testkit.Same(t, "obstacles", standing.Obstacles, nil)
	})
}

func TestObstacles(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.Open()
		for _, user := range []string{Outsider, Stranger} {
			testkit.Same(t, "for "+user, s.Inspect(user, pr).Obstacles, []string{"you may not merge into main"})
		}
		for _, quirks := range []forges.Quirks{{HasQueue: true}, {HasQueue: true, UsesRulesets: true}, {HasOpenThreads: true}} {
			s.Check(s.Server.SetQuirks(Repository, quirks))
			testkit.Same(t, fmt.Sprintf("obstacles of %+v", quirks), len(s.Inspect(Owner, pr).Obstacles), 1)
			s.expectRefusal(Owner, pr, forge.MergeCommit)
		}
	})
}

func TestTheHeadOfAForkIsOpenToThoseWhoMayMerge(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		theirs, ours := s.proposeFromFork(), s.Open()
		testkit.Same(t, "theirs, for a writer", s.Inspect(Writer, theirs).IsHeadClosed, false)
		testkit.Same(t, "theirs, for its author", s.Inspect(Outsider, theirs).IsHeadClosed, false)
		testkit.Same(t, "ours, for an outsider", s.Inspect(Outsider, ours).IsHeadClosed, true)
		testkit.Same(t, "ours, for someone unknown", s.Inspect(Stranger, ours).IsHeadClosed, false)
	})
}
