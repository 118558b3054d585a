package gitea_test

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/snapshot"
)

func TestOnARealServer(t *testing.T) {
	server, err := forges.StartGitea(testkit.Need(t, "gitea"), testkit.New(t).Env())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	for name, story := range map[string]func(*testing.T, *site){
		"draft": aDraftIsEditedAndMerged, "fork": aForkIsOpenToMaintainers, "rules": theRulesAreReadAndKept,
		"hidden": anAdministratorSeesMore, "find": theRightOneIsFound, "race": aPushIsNotMergedUnseen,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			story(t, newSite(t, server))
		})
	}
}

func aDraftIsEditedAndMerged(t *testing.T, s *site) {
	ctx, client, tip := t.Context(), s.as("member"), s.commit("main", "a", "a")
	head := forge.Branch{Repository: s.repository, Name: "fix/#1-100%25+é"}
	s.push("owner", string(tip)+":refs/heads/"+head.Name)
	pr, err := client.Create(ctx, forge.Proposal{Head: head, Base: "main", Title: "First", Body: "Why", IsDraft: true})
	s.Check(err)
	want := forge.PullRequest{
		Number: 1, URL: s.url + "/" + s.repository + "/pulls/1", State: forge.Open, Title: "First", Body: "Why", IsDraft: true, Head: head, Tip: tip, Base: "main",
	}
	testkit.Same(t, "created", *pr, want)
	standing := forge.Standing{Review: forge.Unreviewed, Conflicts: forge.Undecided, Styles: []forge.Style{forge.MergeCommit, forge.Squash, forge.Rebase}}
	testkit.Same(t, "a draft", s.inspect("member", pr), standing)

	s.Check(client.Edit(ctx, pr, forge.Edit{Title: new("Second")}))
	testkit.Same(t, "the stored title", s.settled()[0].Title, "WIP: Second")
	s.Check(client.Edit(ctx, pr, forge.Edit{Body: new(""), Ready: true}))
	want.Title, want.Body, want.IsDraft, standing.Conflicts = "Second", "", false, forge.NoConflict
	testkit.Same(t, "edited", *s.get(1), want)
	testkit.Same(t, "ready", s.inspect("member", pr), standing)
	testkit.Same(t, "with no token", s.inspect("stranger", pr), standing)

	s.Check(s.merge(pr, forge.Squash))
	s.push("owner", string(s.commit(tip, "b", "b"))+":refs/heads/"+head.Name)
	s.Git("work", "fetch", s.url+"/"+s.repository, "main")
	want.State, want.Landed = forge.Merged, snapshot.Revision(s.Git("work", "rev-parse", "FETCH_HEAD"))
	testkit.Same(t, "merged, and the branch has moved on", *s.get(1), want)
}

func aForkIsOpenToMaintainers(t *testing.T, s *site) {
	s.Check(s.server.Fork(s.repository, s.user("guest")))
	pr := s.propose("guest", "topic", "a")
	testkit.Same(t, "closed to a member", s.inspect("member", pr).IsHeadClosed, false)
	testkit.Same(t, "a guest's obstacles", s.inspect("guest", pr).Obstacles, []string{"you may not merge into main"})
	if _, err := s.as("member").Find(t.Context(), forge.Branch{Repository: s.repository, Name: "topic"}, true); !errors.Is(err, forge.ErrNoPullRequest) {
		t.Errorf("the fork's branch was taken for the repository's: %v", err)
	}
	s.Check(s.merge(pr, forge.Rebase))
	s.push("guest", ":topic")
	found, err := s.as("member").Find(t.Context(), pr.Head, true)
	s.Check(err)
	testkit.Same(t, "after the branch is deleted", *found, s.settled()[0])

	tip := s.commit("main", "b", "b")
	s.push("owner", "HEAD:refs/for/main/topic")
	branchless := s.get(2)
	testkit.Same(t, "the head of no branch", branchless.Head, forge.Branch{Repository: s.repository})
	testkit.Same(t, "its tip", branchless.Tip, tip)
	testkit.Same(t, "it is closed", s.inspect("member", branchless).IsHeadClosed, true)
}

func theRulesAreReadAndKept(t *testing.T, s *site) {
	s.Check(s.server.Configure(s.repository, forges.Rules{
		Styles: []forge.Style{forge.MergeCommit}, Approvals: 1, DismissesApprovals: true, RequiredChecks: []string{"ci/*", "lint"}, DeletesBranches: true,
	}))
	pr := s.propose("owner", "topic", "a")
	expectReview := func(review forge.Review, approvals int) {
		t.Helper()
		standing := s.inspect("member", pr)
		testkit.Same(t, "the review", fmt.Sprint(standing.Review, standing.Approvals), fmt.Sprint(review, approvals))
	}
	s.Check(s.server.Review(s.repository, 1, s.user("guest"), true))
	expectReview(forge.ReviewRequired, 0)
	for range 5 {
		s.Check(s.server.Review(s.repository, 1, s.user("member"), false))
	}
	expectReview(forge.ChangesRequested, 0)
	s.Check(s.server.Review(s.repository, 1, s.user("member"), true))
	expectReview(forge.Approved, 1)
	pr.Tip = s.commit(pr.Tip, "b", "b")
	s.push("owner", "HEAD:topic")
	s.settled()
	expectReview(forge.ReviewRequired, 0)
	s.Check(s.server.Review(s.repository, 1, s.user("member"), true))

	var checks []forge.Check
	for i := range 6 {
		checks = append(checks, forge.Check{Name: fmt.Sprint("ci/test/", i), State: forge.Passed, IsRequired: true})
	}
	checks = append(checks, forge.Check{Name: "docs", State: forge.Failed})
	for _, check := range checks {
		s.Check(s.server.Report(s.repository, string(pr.Tip), check.Name, check.State))
	}
	standing := s.inspect("member", pr)
	testkit.Same(t, "the checks", standing.Checks, append(checks, forge.Check{Name: "lint", State: forge.Pending, IsRequired: true}))
	testkit.Same(t, "the styles", standing.Styles, []forge.Style{forge.MergeCommit})
	if err := s.as("owner").Merge(t.Context(), pr, forge.MergeCommit); !api.HasStatus(err, http.StatusMethodNotAllowed) {
		t.Fatalf("the owner passed over a check: %v", err)
	}
	s.Check(s.server.Report(s.repository, string(pr.Tip), "lint", forge.Passed))
	s.Check(s.merge(pr, forge.MergeCommit))
	testkit.Same(t, "the branch", s.Git("work", "ls-remote", s.url+"/"+s.repository, "topic"), "")
}

func anAdministratorSeesMore(t *testing.T, s *site) {
	pr := s.propose("owner", "topic", "keys/a.pem")
	s.push("owner", string(s.commit("main", "b", "b"))+":main")
	s.send(http.MethodPost, "/branch_protections",
		`{"rule_name": "ma*", "block_on_outdated_branch": true, "block_on_official_review_requests": true, "protected_file_patterns": "*; **.{key,PEM}"}`)
	s.send(http.MethodPost, "/pulls/1/requested_reviewers", `{"reviewers": ["`+s.user("member")+`"]}`)
	s.send(http.MethodPost, "/issues", `{"title": "First this"}`)
	s.send(http.MethodPost, "/issues/1/dependencies", `{"owner": "`+s.user("owner")+`", "repo": "Engine", "index": 2}`)
	obstacles := []string{"it waits for a review by " + s.user("member"), "it changes the protected file keys/a.pem", "it depends on " + s.repository + "#2, which is open"}
	owner, member := s.inspect("owner", pr), s.inspect("member", pr)
	testkit.Same(t, "the owner's obstacles", owner.Obstacles, obstacles)
	testkit.Same(t, "a member's", member.Obstacles, obstacles[2:])
	testkit.Same(t, "behind, to each", []bool{owner.IsBehind, member.IsBehind}, []bool{true, false})

	s.Git("work", "merge", string(pr.Tip))
	s.push("owner", "HEAD:topic")
	testkit.Same(t, "behind after a merge", s.inspect("owner", s.get(1)).IsBehind, false)
}

func theRightOneIsFound(t *testing.T, s *site) {
	ctx, client := t.Context(), s.as("member")
	first := s.propose("owner", "topic", "a")
	s.Check(s.server.CloseByHand(s.repository, 1))
	if _, err := client.Find(ctx, first.Head, false); !errors.Is(err, forge.ErrNoPullRequest) {
		t.Errorf("a closed one was found: %v", err)
	}
	// The server's pages hold five, so the second is on the second page.
	branches := []string{"topic", "a", "b", "c", "d", "e"}
	s.push("owner", "HEAD:refs/heads/a", "HEAD:refs/heads/b", "HEAD:refs/heads/c", "HEAD:refs/heads/d", "HEAD:refs/heads/e")
	for _, name := range branches {
		_, err := client.Create(ctx, forge.Proposal{Head: forge.Branch{Repository: s.repository, Name: name}, Base: "main", Title: name})
		s.Check(err)
	}
	found, err := client.Find(ctx, forge.Branch{Repository: strings.ToUpper(s.repository), Name: "topic"}, true)
	s.Check(err)
	testkit.Same(t, "the open one", found.Number, 2)
	s.Check(s.server.MergeByHand(s.repository, 2, forge.MergeCommit))
	s.Check(s.server.Rewrite(s.repository, 1, "Updated last"))
	found, err = client.Find(ctx, first.Head, true)
	s.Check(err)
	testkit.Same(t, "the one that ended last", *found, s.settled()[1])

	if _, err := client.Get(ctx, 99); !errors.Is(err, forge.ErrNoPullRequest) {
		t.Errorf("a wrong number: %v", err)
	}
	s.Check(s.server.Configure(s.repository, forges.Rules{IsPrivate: true}))
	if _, err := s.as("guest").Get(ctx, 1); !api.HasStatus(err, http.StatusNotFound) {
		t.Errorf("a hidden repository: %v", err)
	}
}

func aPushIsNotMergedUnseen(t *testing.T, s *site) {
	proxy, err := forges.StartProxy(s.url)
	s.Check(err)
	defer proxy.Close()
	s.url = proxy.URL
	requests := make(chan forges.Request, 100)
	proxy.Watch(func(r forges.Request) { requests <- r })
	pr := s.propose("owner", "topic", "README")
	proxy.Watch(nil)
	var seen []forges.Request
	for len(requests) > 0 {
		seen = append(seen, <-requests)
	}
	testkit.Same(t, "the proxy saw the push", slices.ContainsFunc(seen, func(r forges.Request) bool { return strings.HasSuffix(r.Path, "/git-receive-pack") }), true)
	testkit.Same(t, "the last request", seen[len(seen)-1], forges.Request{
		Method: http.MethodPost, Path: "/api/v1/repos/race-owner/engine/pulls", Authorization: "Bearer " + s.tokens["owner"],
	})

	newer := s.commit(pr.Tip, "b", "b")
	s.push("owner", "HEAD:topic")
	testkit.Same(t, "the tip right after a push", s.get(1).Tip, newer)
	if err := s.merge(pr, forge.MergeCommit); !api.HasStatus(err, http.StatusConflict) || errors.Is(err, forge.ErrNotYet) {
		t.Errorf("a merge of the older tip: %v", err)
	}

	s.push("owner", string(s.commit("main", "README", "other"))+":main")
	pr = &s.settled()[0]
	testkit.Same(t, "a conflict", s.inspect("member", pr).Conflicts, forge.Undecided)
	if err := s.as("member").Merge(t.Context(), pr, forge.MergeCommit); !errors.Is(err, forge.ErrNotYet) {
		t.Errorf("a merge in conflict: %v", err)
	}
}
