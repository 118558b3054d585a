package pullrequests

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

// landAtOnce takes what the workspace has changed through a topic of its own to main.
func (p *person) landAtOnce(topic string, dirs ...string) {
	p.s.Helper()
	p.propose(topic, dirs...)
	p.follow(p.must("pr", "merge", "--squash"), "bring it here: ")
}

func TestAPinThatGoesBackHasNotLandedYet(t *testing.T) {
	on(t, func(s *scene) {
		s.nestedShop()
		author := s.member("author").cloned()
		good := author.Head("ws/" + kernel)
		author.landAtOnce("bad", kernel)
		other := s.member("other").cloned()
		author.must("switch", "-c", "back")
		author.Git("ws/"+kernel, "switch", "--quiet", "--detach", good)
		author.must("commit", "-m", "Take it back")
		author.must("pr", "create")
		other.landAtOnce("unrelated", ".", "libs/platform")
		author.must("pr", "merge", "--squash")
		expect(s, "the kernel of main", author.Head(filepath.Join(author.expectLanded("unrelated"), kernel)), good)
	}, forge.GitHub)
}

func TestAComponentThatMainHasListedAnewMergesNone(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine", "net")
		author, other := s.member("author").cloned(), s.member("other").cloned()
		author.propose("faster", "libs/engine", "libs/net")
		other.Git("ws/libs/engine", "push", "--quiet", "origin", "HEAD:refs/heads/stable")
		other.Write("ws/"+testkit.ConfigFile, strings.Replace(other.Read("ws/"+testkit.ConfigFile), "engine.git\n", "engine.git\nbranch = stable\n", 1))
		other.landAtOnce("follow-stable")
		// Looking needs no name to commit under.
		author.Git(".", "config", "--global", "--remove-section", "user")
		author.Config("user.useConfigOnly", "true")
		author.try("pr", "merge").Expect(1).Says("nothing was merged", "given libs/engine another branch")
		other.must("remove", "net")
		other.landAtOnce("drop-net")
		author.must("pr", "status").Says("it conflicts with main in " + testkit.SnapshotFile)
		s.expectState(forge.Open, "engine", "net")
	}, forge.GitHub)
}

func TestAStackedTopicLandsInTheOneBelow(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine")
		author := s.member("author").cloned()
		author.propose("one", "libs/engine")
		author.must("switch", "-c", "two")
		author.work("two", "libs/engine")
		author.must("pr", "create", "--base", "one")
		expect(s, "the component's base", s.last("engine").Base, "one")
		author.follow(author.must("pr", "merge", "--squash"), "bring it here: ")
		expect(s, "the first of the component", s.pullRequests("engine")[0].State, forge.Open)
		author.must("pr", "merge", "--squash")
		author.expectLanded("libs/engine/one", "libs/engine/two")
	}, forge.GitHub)
}

func TestWorkGoesOnAfterAPartHasLanded(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine")
		author := s.member("author").cloned()
		s.configure(forges.Rules{RequiredChecks: []string{"build"}}, "shop")
		author.propose("faster", "libs/engine")
		s.report("shop", "build", forge.Passed)
		author.try("pr", "merge", "--rebase").Expect(1).Says("landed: libs/engine")
		author.work("fix", "libs/engine")
		author.must("pull")
		// The engine's branch is still on the forge, with the commits that were merged.
		author.must("pr", "create")
		s.configure(forges.Rules{}, "shop")
		author.must("pr", "merge", "--rebase")
		author.expectLanded("libs/engine/faster", "libs/engine/fix")
	}, forge.GitHub)
}

func TestARepositoryThatIsListedTwiceGetsOnePullRequest(t *testing.T) {
	on(t, func(s *scene) {
		engine := s.library("engine")
		s.box.Project("shop", engine, testkit.Component{Name: "twin", URL: "../engine.git", Pin: engine.Pin})
		s.host("engine", "shop")
		author := s.member("author").cloned()
		author.must("switch", "-c", "faster")
		author.work("faster", "libs/engine")
		author.Git("ws/libs/twin", "pull", "--quiet", "--ff-only", "../engine", "faster")
		author.must("commit", "-m", "Move the twin")
		author.must("pr", "create")
		_, again := entries(author.must("pr", "create", "--json"))
		expect(s, "what a second run does", len(again["libs/engine"].Actions)+len(again["libs/twin"].Actions), 0)
		author.must("pr", "merge", "--squash")
		author.expectLanded("libs/engine/faster", "libs/twin/faster")
	}, forge.GitHub)
}
