package github_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forgetest"
	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

func TestAForkThatCannotBeOpenedToMaintainersIsProposedAllTheSame(t *testing.T) {
	s := forgetest.New(t, forge.GitHub)
	head := forge.Branch{Repository: "outsider/engine", Name: "topic"}
	s.Check(s.Server.Fork(forgetest.Repository, forgetest.Outsider))
	s.Check(s.Server.Admit(head.Repository, forgetest.Reviewer))
	s.Push(head, "topic", "new\n")
	pr := s.Propose(forgetest.Reviewer, head)
	testkit.Same(t, "closed to a writer", s.Inspect(forgetest.Writer, pr).IsHeadClosed, true)
	testkit.Same(t, "closed to its author", s.Inspect(forgetest.Reviewer, pr).IsHeadClosed, false)
}

func TestGraphQLFailsWithStatus200(t *testing.T) {
	s := forgetest.New(t, forge.GitHub)
	pr := s.Open()
	s.Answer("/graphql", http.StatusOK, `{"errors": [{"type": "RATE_LIMITED", "message": "slow down"}]}`)
	_, err := s.As(forgetest.Writer).Inspect(t.Context(), pr)
	if err == nil || !strings.Contains(err.Error(), "429: slow down") {
		t.Errorf("a rate limit: %v", err)
	}
	s.Answer("/graphql", http.StatusOK, `{"data": null, "errors": [{"type": "INSUFFICIENT_SCOPES", "message": "needs repo"}]}`)
	if _, err := s.As(forgetest.Writer).Inspect(t.Context(), pr); err != nil {
		t.Errorf("with a missing scope, the pull request's own state should do: %v", err)
	}
	s.Answer("/graphql", http.StatusOK, `{"data": null, "errors": [{"type": "INTERNAL", "message": "try later"}]}`)
	if _, err := s.As(forgetest.Writer).Inspect(t.Context(), pr); err == nil || !strings.Contains(err.Error(), "503: try later") {
		t.Errorf("a fault of the server: %v", err)
	}
}

func TestRulesNarrowTheStyles(t *testing.T) {
	s := forgetest.New(t, forge.GitHub)
	pr := s.Open()
	expect := func(want ...forge.Style) {
		t.Helper()
		testkit.Same(t, "styles", s.Inspect(forgetest.Writer, pr).Styles, want)
	}
	s.Answer("/rules/branches/main", http.StatusForbidden, `{"message": "Upgrade to enable this feature."}`)
	expect(forge.MergeCommit, forge.Squash, forge.Rebase)
	s.Answer("/rules/branches/main", http.StatusOK, `[{"type": "required_linear_history"}]`)
	expect(forge.Squash, forge.Rebase)
	s.Answer("/rules/branches/main", http.StatusOK, `[{"type": "pull_request", "parameters": {"allowed_merge_methods": ["rebase", "merge"]}}]`)
	expect(forge.MergeCommit, forge.Rebase)
	s.Answer("/graphql", http.StatusOK, `{"data": {"repository": {"pullRequest": {"baseRef": {"refUpdateRule": {"requiresLinearHistory": true}}}}}}`)
	expect(forge.Rebase)
}

func TestTheNewestRunOfACheckCounts(t *testing.T) {
	s := forgetest.New(t, forge.GitHub)
	s.Configure(forges.Rules{RequiredChecks: []string{"a"}})
	s.Answer("/check-runs", http.StatusOK, `{"check_runs": [
		{"id": 5, "name": "a", "status": "completed", "conclusion": "skipped"},
		{"id": 4, "name": "a", "status": "completed", "conclusion": "cancelled"},
		{"id": 3, "name": "b", "status": "completed", "conclusion": "neutral"},
		{"id": 2, "name": "c", "status": "completed", "conclusion": "timed_out"},
		{"id": 1, "name": "d", "status": "queued", "conclusion": null}]}`)
	s.Answer("/status", http.StatusOK, `{"statuses": [{"context": "a", "state": "error", "target_url": null}]}`)
	testkit.Same(t, "checks", forgetest.Summary(s.Inspect(forgetest.Writer, s.Open()).Checks), "a passed!, a failed!, b passed, c failed, d pending")
}

func TestACommentDoesNotUndoAnApproval(t *testing.T) {
	s := forgetest.New(t, forge.GitHub)
	s.Answer("/reviews", http.StatusOK, `[
		{"user": {"login": "a"}, "state": "APPROVED", "author_association": "MEMBER"},
		{"user": {"login": "a"}, "state": "COMMENTED", "author_association": "MEMBER"},
		{"user": null, "state": "CHANGES_REQUESTED", "author_association": "NONE"}]`)
	testkit.Same(t, "the review", s.Inspect(forgetest.Writer, s.Open()).Review, forge.Approved)
}

func TestNeitherADeletedForkNorHooksAreAnObstacle(t *testing.T) {
	s := forgetest.New(t, forge.GitHub)
	pr := s.Open()
	s.Answer("/pulls/1", http.StatusOK, fmt.Sprintf(`{"number": 1, "state": "open", "mergeable": true, "mergeable_state": "has_hooks",
		"head": {"ref": "topic", "sha": %q, "repo": null}, "base": {"ref": "main", "repo": {"full_name": "shop/engine"}}}`, pr.Tip))
	testkit.Same(t, "the head", s.Get(pr).Head, forge.Branch{Name: "topic"})
	testkit.Same(t, "the standing", s.Inspect(forgetest.Writer, pr), forge.Standing{
		Review: forge.Unreviewed, Conflicts: forge.NoConflict, Styles: []forge.Style{forge.MergeCommit, forge.Squash, forge.Rebase}, IsHeadClosed: true,
	})
}

func TestOneThatWasTurnedToAnotherBaseIsNotMerged(t *testing.T) {
	s := forgetest.New(t, forge.GitHub)
	s.Push(forgetest.Own("stable"), "stable", "new\n")
	pr := s.Get(s.Open())
	pr.Base = "stable"
	if err := s.As(forgetest.Owner).Merge(t.Context(), pr, forge.Squash); err == nil || !strings.Contains(err.Error(), "it is now for main") {
		t.Errorf("got %v", err)
	}
}

func TestABaseThatMovesDuringAMergeIsWorthAnotherTry(t *testing.T) {
	s := forgetest.New(t, forge.GitHub)
	pr := s.Get(s.Open())
	s.Answer("/merge", http.StatusMethodNotAllowed, `{"message": "Base branch was modified. Review and try the merge again."}`)
	if err := s.As(forgetest.Writer).Merge(t.Context(), pr, forge.Squash); !errors.Is(err, forge.ErrNotYet) || !api.HasStatus(err, http.StatusMethodNotAllowed) {
		t.Errorf("got %v", err)
	}
}
