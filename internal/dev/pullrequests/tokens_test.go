package pullrequests

import (
	"encoding/base64"
	"sync/atomic"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

func TestATokenGoesOnlyToItsOwnHost(t *testing.T) {
	variables := map[forge.Kind]string{forge.GitHub: "GH_ENTERPRISE_TOKEN", forge.GitLab: "GITLAB_TOKEN", forge.Gitea: "GITEA_TOKEN"}
	on(t, func(s *scene) {
		// Another port is another server, as far as anyone can tell.
		elsewhere, err := forges.StartProxy(s.forge.URL())
		s.box.Check(err)
		s.Cleanup(elsewhere.Close)
		var leaks atomic.Int32
		net := s.library("net")
		net.URL = elsewhere.URL + "/" + s.repo("net") + ".git"
		s.box.Project("shop", s.library("engine"), net)
		s.host("engine", "net", "shop")
		author := s.member("author").cloned()
		elsewhere.Watch(func(r forges.Request) {
			if r.Authorization != "" {
				leaks.Add(1)
			}
		})
		author.propose("faster", "libs/engine")
		s.configure(forges.Rules{IsPrivate: true}, "engine")

		// git keeps its own way in, so that only the API needs the variable.
		author.Write(author.Path(author.Home, ".git-credentials"), "")
		author.Config("http."+s.proxy.URL+".extraHeader", "Authorization: Basic "+base64.StdEncoding.EncodeToString([]byte(author.name+":"+author.token)))
		author.try("pr", "merge").Expect(1).Says(variables[s.forge.Kind()])
		author.With(variables[s.forge.Kind()]+"=stale").Scmproj("ws", "pr", "status").Expect(1).Says("put another in " + variables[s.forge.Kind()])
		author.Sandbox = author.With(variables[s.forge.Kind()] + "=" + author.token)
		author.must("pr", "status", "-v").Says("All can be merged")

		author.work("more", "libs/net")
		refused := author.try("pr", "create").Expect(1).Says("nothing was pushed", "it is not known which forge "+elsewhere.URL+" is")
		expectIn(s, refused.Stderr, "scmproj."+elsewhere.URL+".forge")
		author.Config("scmproj."+elsewhere.URL+".forge", string(s.forge.Kind()))
		author.try("pr", "create").Expect(1).Says("there is no token for " + elsewhere.URL)
		expect(s, "the requests to the other server with a token", leaks.Load(), 0)
		author.try("pr", "status", "--offline").Expect(1).Says("run it without --offline")
	}, forge.GitHub)
}
