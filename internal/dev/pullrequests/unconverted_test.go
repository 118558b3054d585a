package pullrequests

import (
	"fmt"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/forge"
)

func TestFeaturesRaceInAProjectOfSubmodules(t *testing.T) {
	on(t, func(s *scene) {
		s.box.Upstream("shop").Commit(testkit.Files{
			".gitmodules": "[submodule \"engine\"]\n\tpath = libs/engine\n\turl = ../engine.git\n", "libs/engine": testkit.Gitlink(s.library("engine").Pin),
		})
		s.host("engine", "shop")
		quick, slow := s.member("quick").cloned(), s.member("slow").cloned()
		quick.propose("quick", "libs/engine")
		slow.propose("slow", "libs/engine")
		slow.work("more", "libs/engine")
		slow.must("pr", "create")
		quick.must("pr", "merge", "--squash")
		s.allow("--rebase")
		slow.must("pr", "merge", "--rebase")
		slow.expectLanded("libs/engine/quick", "libs/engine/more")
	}, forge.GitHub)
}

func TestAManifestGetsItsIDsAndLandsWhatFloats(t *testing.T) {
	on(t, func(s *scene) {
		s.library("net")
		s.box.Upstream("shop").Commit(testkit.Files{"west.yml": fmt.Sprintf(
			"manifest:\n  projects:\n    - name: engine\n      url: %s\n      revision: %s # tested\n    - name: net\n      url: %s\n      revision: main\n",
			s.url("engine"), s.library("engine").Pin, s.url("net"))})
		s.host("engine", "net", "shop")
		author, reviewer := s.member("author").cloned("--manifest", "west.yml"), s.member("reviewer").cloned("--manifest", "west.yml")
		author.propose("faster", "engine", "net")
		reviewer.must("pr", "checkout", "1")
		expect(s, "the component with no pin", reviewer.Head("ws/net"), author.Head("ws/net"))
		reviewer.must("pr", "merge", "--squash")
		s.expectState(forge.Merged, s.names...)
		expectIn(s, reviewer.Git("ws/shop", "show", "origin/main:west.yml"), "revision: "+string(s.last("engine").Landed)+" # tested")

		// With no commit in the manifest's repository, that gets no pull request.
		author.must("switch", "main")
		author.must("pull")
		author.propose("only-net", "net")
		author.must("pr", "merge")
		expect(s, "the root's pull requests", len(s.pullRequests("shop")), 1)
		expect(s, "the last of net", s.last("net").Title+" "+string(s.last("net").State), "only-net merged")
	}, forge.GitLab)
}
