package gitlab_test

import (
	"errors"
	"fmt"
	"net/http"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forgetest"
	"github.com/scmproj/git-scmproj/internal/forge"
)

// answerForRequest has GitLab say of pr only that it is open and free of conflicts, and what fields add or override.
func answerForRequest(s *forgetest.Scene, pr *forge.PullRequest, fields string) {
	s.Answer("/merge_requests/1", http.StatusOK, fmt.Sprintf(`{"iid": 1, "state": "opened", "sha": %q, "source_branch": "topic", "target_branch": "main",
		"source_project_id": 1, "target_project_id": 1, "merge_status": "can_be_merged", "user": {"can_merge": true}, %s}`, pr.Tip, fields))
}

func TestAProjectMayBeInNestedGroups(t *testing.T) {
	s := forgetest.New(t, forge.GitLab)
	head := forge.Branch{Repository: "shop/parts/inner/engine.js", Name: "topic"}
	s.Check(s.Server.Host(head.Repository, s.Work))
	s.Push(head, "topic", "new\n")
	client := s.Client(forgetest.Owner, head.Repository)
	made, err := client.Create(t.Context(), forge.Proposal{Head: head, Base: "main", Title: "Deep", IsDraft: true})
	s.Check(err)
	found, err := client.Find(t.Context(), head, false)
	s.Check(err)
	testkit.Same(t, "the one found", found, made)
	stored, err := s.Server.PullRequests(head.Repository)
	s.Check(err)
	testkit.Same(t, "the stored title", stored[0].Title, "Draft: Deep")
}

func TestSettingsGiveStyles(t *testing.T) {
	s := forgetest.New(t, forge.GitLab)
	pr := s.Open()
	for settings, want := range map[[2]string]string{
		{"merge", "default_off"}: "[merge squash]", {"rebase_merge", "never"}: "[merge]", {"ff", "default_on"}: "[merge squash rebase]", {"ff", "always"}: "[squash]",
	} {
		s.Answer("/projects/shop/engine", http.StatusOK, fmt.Sprintf(`{"id": 1, "merge_method": %q, "squash_option": %q}`, settings[0], settings[1]))
		testkit.Same(t, fmt.Sprint(settings), fmt.Sprint(s.Inspect(forgetest.Writer, pr).Styles), want)
	}
}

func TestAMergeKeepsCommitsThatWereMarkedForSquashing(t *testing.T) {
	s := forgetest.New(t, forge.GitLab)
	s.Check(s.Server.SetQuirks(forgetest.Repository, forges.Quirks{SquashesByDefault: true}))
	pr := s.Get(s.Open())
	s.Check(s.As(forgetest.Writer).Merge(t.Context(), pr, forge.MergeCommit))
	s.Git(s.Work, "fetch", "--quiet", s.Remote(forgetest.Writer, forgetest.Repository), "main")
	testkit.Same(t, "the second parent", s.Git(s.Work, "rev-parse", "FETCH_HEAD^2"), string(pr.Tip))
}

func TestANewOneTakesOverTheSettingToDeleteItsBranch(t *testing.T) {
	s := forgetest.New(t, forge.GitLab)
	s.Configure(forges.Rules{DeletesBranches: true})
	pr := s.Open()
	s.Configure(forges.Rules{})
	s.Check(s.Server.MergeByHand(forgetest.Repository, pr.Number, forge.MergeCommit))
	testkit.Same(t, "the branch", s.Git(s.Work, "ls-remote", s.Remote(forgetest.Writer, forgetest.Repository), "refs/heads/topic"), "")
}

func TestThePipelineOfAnEarlierHeadDoesNotCount(t *testing.T) {
	s := forgetest.New(t, forge.GitLab)
	s.Configure(forges.Rules{RequiredChecks: []string{"build"}})
	pr := s.Open()
	s.Check(s.Server.Report(forgetest.Repository, string(pr.Tip), "build", forge.Passed))
	testkit.Same(t, "for a stranger", forgetest.Summary(s.Inspect(forgetest.Stranger, pr).Checks), "pipeline passed")
	pr.Tip = s.Push(pr.Head, "more", "new\n")
	standing, err := s.As(forgetest.Writer).Inspect(t.Context(), pr)
	s.Check(err)
	testkit.Same(t, "after a push", forgetest.Summary(standing.Checks), "pipeline pending!")
}

func TestAPipelineIsListedWhereItsJobsDoNotExplainIt(t *testing.T) {
	s := forgetest.New(t, forge.GitLab)
	s.Configure(forges.Rules{RequiredChecks: []string{"build"}})
	pr := s.Open()
	s.Answer("/statuses", http.StatusOK, `[{"name": "deploy", "status": "manual", "allow_failure": true}, {"name": "build", "status": "success"}]`)
	s.Answer("/commits/trial", http.StatusOK, fmt.Sprintf(`{"parent_ids": ["base", %q]}`, pr.Tip))
	s.Answer("/commits/stale", http.StatusOK, `{"parent_ids": ["base", "earlier"]}`)
	for pipeline, want := range map[[2]string]string{
		{"trial", "success"}: "build passed!, deploy passed",
		{"trial", "failed"}:  "build passed!, deploy passed, pipeline failed!",
		{"trial", "skipped"}: "build passed!, deploy passed, pipeline failed!",
		{"trial", "manual"}:  "build passed!, deploy passed, pipeline pending!",
		{"stale", "success"}: "pipeline pending!",
	} {
		answerForRequest(s, pr, fmt.Sprintf(`"head_pipeline": {"id": 1, "project_id": 1, "ref": "refs/merge-requests/1/merge", "sha": %q, "status": %q}`, pipeline[0], pipeline[1]))
		testkit.Same(t, fmt.Sprint(pipeline), forgetest.Summary(s.Inspect(forgetest.Writer, pr).Checks), want)
	}
}

func TestEachMergeStatusHasItsPlace(t *testing.T) {
	s := forgetest.New(t, forge.GitLab)
	pr := s.Open()
	for fields, want := range map[string]string{
		`"detailed_merge_status": "unchecked"`:                                           "unknown []",
		`"detailed_merge_status": "preparing"`:                                           "unknown []",
		`"detailed_merge_status": "approvals_syncing"`:                                   "unknown []",
		`"detailed_merge_status": "not_approved", "merge_status": "checking"`:            "unknown []",
		`"detailed_merge_status": "draft_status", "has_conflicts": true`:                 "conflict []",
		`"detailed_merge_status": "commits_status", "has_conflicts": true`:               "none [its branch is missing or has no commits]",
		`"detailed_merge_status": "merge_request_blocked"`:                               "none [it waits for another merge request]",
		`"detailed_merge_status": "conflict", "merge_after": "2999-01-01T00:00:00.000Z"`: "conflict [it is set to be merged at a later time]",
		`"detailed_merge_status": "newly_invented"`:                                      "none [its merge status is newly_invented]",
	} {
		answerForRequest(s, pr, fields)
		standing := s.Inspect(forgetest.Writer, pr)
		testkit.Same(t, fields, fmt.Sprint(standing.Conflicts, " ", standing.Obstacles), want)
	}
}

func TestALockedOneIsOpenButNotReady(t *testing.T) {
	s := forgetest.New(t, forge.GitLab)
	pr := s.Open()
	answerForRequest(s, pr, `"state": "locked", "detailed_merge_status": "not_open", "source_project_id": 0`)
	testkit.Same(t, "its state", s.Get(pr).State, forge.Open)
	testkit.Same(t, "the head in a deleted fork", s.Get(pr).Head, forge.Branch{Name: "topic"})
	if err := s.As(forgetest.Writer).Merge(t.Context(), pr, forge.Squash); !errors.Is(err, forge.ErrNotYet) {
		t.Errorf("got %v", err)
	}
}
