package pullrequests

import (
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

func TestASecondCreateKeepsWhatPeopleWrote(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine", "net")
		author := s.member("author").cloned()
		author.try("pr", "create").Expect(1).Says("on no topic")
		author.must("switch", "-c", "feature/größer#1")
		author.try("pr", "create").Expect(1).Says("has no commit that main lacks")
		author.work("first", "libs/engine")
		author.must("pr", "create", "--dry-run").Says("would push", "would open")
		expect(s, "the pull requests after a dry run", len(s.pullRequests("engine")), 0)
		author.try("pr", "merge").Expect(1).Says("it has no pull request")

		const title = `$(touch x) "quoted" & <b>`
		create := []string{"pr", "create", "--title", title, "--body", "Why.\n/close", "--json"}
		author.must(create...)
		expect(s, "the title", s.last("shop").Title, title)
		_, again := entries(author.must(create...))
		expect(s, "what a second run does", len(again["."].Actions)+len(again["libs/engine"].Actions), 0)

		edited := "Reviewed so far:\r\n- [x] tests\r\n\r\n" + strings.ReplaceAll(s.last("shop").Body, "\n", "\r\n") + "\r\nA note below."
		s.box.Check(s.forge.Rewrite(s.repo("shop"), 1, edited))
		author.Write("ws/libs/net/more", "more\n")
		author.must("commit", "-A", "-m", "Fixes #1 for @all, `ticks` <!-- git-scmproj end --> [x](y)")
		author.must("pr", "create", "--body", "Another reason.").Says("someone has edited", "updated", "opened")
		body, netURL := s.last("shop").Body, strings.TrimPrefix(s.last("net").URL, s.forge.URL())
		expectIn(s, body, "- [x] tests", "Why.", "A note below.", netURL, "`` Fixes #1 for @all, `ticks` <!-- git-scmproj end --> [x](y) ``")
		expect(s, "the lists of links", strings.Count(body, "belong together"), 1)
		expectIn(s, s.last("engine").Body, "Another reason.", netURL)
		expect(s, "the title of the new one", s.last("net").Title, title)

		// With our part gone, the others are found by their branch.
		s.box.Check(s.forge.Rewrite(s.repo("shop"), 1, "Only my words."))
		paths, _ := entries(author.must("pr", "status", "--json"))
		expect(s, "the pull requests", len(paths), 3)
		author.Write("ws/libs/net/more", "amended\n")
		author.must("commit", "-a", "--amend")
		author.follow(author.try("pr", "merge").Expect(1), "what you have rewritten: ")
		expectIn(s, s.last("shop").Body, "Only my words.", "belong together")
		for _, name := range s.names {
			expect(s, "the pull requests of "+name, len(s.pullRequests(name)), 1)
		}
	}, forge.GitLab)
}

// storedDescription is as a release wrote it for --title Faster --body Why. It never changes.
const storedDescription = `Why

<!-- git-scmproj rewrites the lines down to its end mark. {"format":1,"numbers":{"engine":1},"title":"8d0160c0d842","body":"d3ae14a50bfe"} -->

Old links.

<!-- git-scmproj end -->`

func TestADescriptionOfFormat1StillOpens(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine")
		author := s.member("author").cloned()
		author.propose("improved", "libs/engine")
		s.box.Check(s.forge.Rewrite(s.repo("shop"), 1, storedDescription))
		author.must("pr", "create", "--title", "Faster", "--body", "Because")
		root := s.last("shop")
		expect(s, "the title, which counts as edited since", root.Title, "improved")
		expect(s, "the old text is gone", strings.HasPrefix(root.Body, "Because\n") && !strings.Contains(root.Body, "Old links"), true)
		expectIn(s, root.Body, `"numbers":{"engine":1}`)
	}, forge.GitHub)
}

func TestATopicsNameCanBeUsedAgain(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine", "net")
		author := s.member("author").cloned()
		s.configure(forges.Rules{DeletesBranches: true}, s.names...)
		author.propose("fix", "libs/engine", "libs/net")
		author.follow(author.must("pr", "merge", "--squash"), "bring it here: ")
		author.must("branch", "--prune")
		author.must("switch", "-c", "fix")
		author.work("again", "libs/engine")
		author.try("pr", "merge").Expect(1).Says("nothing was merged", "git scmproj pr create")
		paths, opened := entries(author.must("pr", "create", "--json"))
		expect(s, "the pull requests", strings.Join(paths, " "), "libs/engine .")
		expect(s, "the root's number", opened["."].Number, 2)
		author.must("pr", "merge")
		author.expectLanded("libs/engine/again", "libs/net/fix")
	}, forge.GitLab)
}

func TestAnOutsiderContributesThroughForks(t *testing.T) {
	on(t, func(s *scene) {
		s.nestedShop()
		outsider, maintainer := s.outsider("outsider").cloned(), s.member("maintainer").cloned()
		for _, name := range s.names {
			s.box.Check(s.forge.Fork(s.repo(name), outsider.name))
		}
		outsider.must("remote", "add", "fork", s.proxy.URL+"/"+outsider.name+"/{COMPONENT}.git")
		outsider.must("switch", "-c", "fix")
		outsider.work("fix", kernel, ".")
		outsider.must("pr", "create", "--remote", "fork")
		expect(s, "the head", s.last("kernel").Head.Repository, outsider.name+"/kernel")
		outsider.try("pr", "merge").Expect(1).Says("nothing was merged")

		maintainer.try("pr", "checkout", "99").Expect(1).Says("has no pull request 99")
		before := maintainer.Fingerprint("ws")
		maintainer.must("pr", "checkout", "1", "--dry-run")
		expect(s, "the changes of a dry run", before.Diff(maintainer.Fingerprint("ws")), "")
		maintainer.must("pr", "checkout", "1").Says("On branch fix")
		maintainer.must("undo")
		expect(s, "the changes after undo", before.Diff(maintainer.Fingerprint("ws")), "")
		maintainer.must("pr", "checkout", "1")
		expect(s, "the kernel", maintainer.Head("ws/"+kernel), outsider.Head("ws/"+kernel))

		outsider.Write("ws/"+kernel+"/fix", "better\n")
		outsider.must("commit", "-a", "--amend")
		outsider.must("pr", "create", "--force-with-lease")
		maintainer.try("pr", "merge", "--squash").Expect(1).Says("nothing was merged")
		maintainer.Commit("ws", "A note", testkit.Files{"note": "mine\n"})
		refused := maintainer.try("pr", "checkout", "1").Expect(1).Says("1 commit of yours")
		maintainer.follow(refused, "under another name: ")
		maintainer.must("pr", "checkout", "1")
		expect(s, "the amended file", maintainer.Read("ws/"+kernel+"/fix"), "better\n")
		maintainer.must("status", "--check")

		// What the maintainer adds goes to the author's forks.
		maintainer.work("polish", kernel)
		maintainer.must("pr", "create")
		expect(s, "the pull requests of the kernel", len(s.pullRequests("kernel")), 1)
		outsider.must("pull")
		maintainer.must("pr", "merge", "--squash")
		maintainer.expectLanded("fix", kernel+"/fix", kernel+"/polish")
		outsider.must("pr", "status").Says("The topic has landed")
	}, forge.Gitea)
}

func TestAReviewersOwnBranchKeepsItsName(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine")
		author, reviewer := s.member("author").cloned(), s.member("reviewer").cloned()
		author.propose("fix", "libs/engine")
		reviewer.must("switch", "-c", "fix")
		reviewer.work("unrelated", ".")
		reviewer.must("pr", "checkout", "1").Says("On branch pr-1")
		reviewer.work("polish", "libs/engine")
		reviewer.must("publish")
		for name, dir := range map[string]string{"engine": "ws/libs/engine", "shop": "ws"} {
			expect(s, "the head of "+name, string(s.last(name).Tip), reviewer.Head(dir))
		}
	}, forge.GitHub)
}
