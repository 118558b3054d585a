package forgetest

import (
	"net/http"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

func TestAStandInKnowsWhoMayPushAndFetch(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		pr := s.proposeFromFork()
		headRef := forge.Address{Kind: s.Server.Kind()}.HeadRef(pr.Number)
		s.Configure(forges.Rules{IsProtected: true})
		tip := s.Commit(s.Work, "More", testkit.Files{"more": "new\n"})
		for _, c := range []struct {
			user, repository, ref string
			isLet                 bool
		}{
			{Stranger, Repository, "refs/heads/new", false},
			{Outsider, Repository, "refs/heads/new", false},
			{Writer, Repository, "refs/heads/new", true},
			{Owner, Repository, "refs/heads/main", false},
			{Owner, Repository, headRef, false},
			{Writer, "outsider/engine", "refs/heads/new", false},
			{Writer, "outsider/engine", "refs/heads/topic", true},
		} {
			testkit.Same(t, c.user+" pushes "+c.ref, s.Run(s.Work, "git", "push", s.Remote(c.user, c.repository), "HEAD:"+c.ref).Code == 0, c.isLet)
		}
		testkit.Same(t, "the head's ref", s.Git(s.Work, "ls-remote", s.Remote(Stranger, Repository), headRef), tip+"\t"+headRef)
		s.Configure(forges.Rules{IsPrivate: true})
		for user, isLet := range map[string]bool{Stranger: false, Outsider: false, Writer: true} {
			testkit.Same(t, user+" fetches", s.Run(s.Work, "git", "ls-remote", s.Remote(user, Repository)).Code == 0, isLet)
		}
	})
}

func TestAStandInMergesByHandOntoABaseThatHasMoved(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		styles := []forge.Style{forge.MergeCommit, forge.Squash, forge.Rebase}
		for _, style := range styles {
			s.Push(Own(string(style)), string(style), "new\n")
			s.Propose(Writer, Own(string(style)))
		}
		s.Push(Own("main"), "other", "new\n")
		for i, style := range styles {
			s.Check(s.Server.MergeByHand(Repository, i+1, style))
			testkit.Same(t, "what landed", string(s.Get(&forge.PullRequest{Number: i + 1}).Landed), s.fetchMain())
		}
		testkit.Same(t, "the files", s.Git(s.Work, "ls-tree", "--name-only", "FETCH_HEAD"), "merge\nother\nrebase\nshared\nsquash")
		s.Check(s.Server.Rewrite(Repository, 3, "by hand"))
		all, err := s.Server.PullRequests(Repository)
		s.Check(err)
		testkit.Same(t, "the last in the list", all[2], *s.Get(&all[2]))
	})
}

func TestAStandInRefusesWhatItDoesNotKnow(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Scene) {
		s.Open()
		pull, edit := "/api/v3/repos/shop/engine/pulls/1", http.MethodPatch
		if s.Server.Kind() == forge.GitLab {
			pull, edit = "/api/v4/projects/shop%2Fengine/merge_requests/1", http.MethodPut
		}
		for _, c := range []struct {
			method, path, body string
			status             int
		}{
			{http.MethodGet, pull, "", http.StatusOK},
			{http.MethodGet, pull + "/unknown", "", http.StatusNotFound},
			{http.MethodGet, pull + "?unknown=1", "", http.StatusBadRequest},
			{edit, pull, `{"unknown": 1}`, http.StatusBadRequest},
			{http.MethodPut, pull + "/merge", `{"sha": "1234"}`, http.StatusConflict},
		} {
			request, err := http.NewRequestWithContext(t.Context(), c.method, s.Server.URL()+c.path, strings.NewReader(c.body))
			s.Check(err)
			request.Header.Set("Authorization", "Bearer "+s.tokens[Writer])
			answer, err := http.DefaultClient.Do(request)
			s.Check(err)
			answer.Body.Close()
			testkit.Same(t, c.method+" "+c.path, answer.StatusCode, c.status)
		}
	})
}
