package pullrequests

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

func TestASquashedFeatureTakesCreateAndMergeAndNothingElse(t *testing.T) {
	on(t, func(s *scene) {
		s.nestedShop("engine", "net")
		author := s.member("author").cloned()
		s.configure(forges.Rules{IsProtected: true, DeletesBranches: true}, s.names...)
		author.must("switch", "-c", "faster")
		author.work("first", "libs/engine", kernel)
		author.work("second", "libs/engine", "libs/net", ".")

		paths, opened := entries(author.must("pr", "create", "--json"))
		expect(s, "the order", strings.Join(paths, " "), "libs/engine libs/net "+kernel+" libs/platform .")
		for _, name := range s.names {
			pr := s.last(name)
			expect(s, "the title", pr.Title, "first")
			for _, other := range opened {
				if !strings.Contains(other.URL, "/"+name+"/") {
					expectIn(s, pr.Body, other.URL)
				}
			}
		}
		summary := author.must("log", "--format", "markdown", "main..faster").Stdout
		expectIn(s, summary, "/compare/"+s.box.Upstream("engine").Rev("main")+"..."+author.Head("ws/libs/engine"), "`second`")
		expectIn(s, s.last("shop").Body, summary)

		before := author.Fingerprint("ws")
		author.must("pr", "merge", "--squash", "--dry-run").Says("would repin, merge")
		s.expectState(forge.Open, s.names...)
		merged := author.must("pr", "merge", "--squash")
		s.expectState(forge.Merged, s.names...)
		expect(s, "the changes to the workspace", before.Diff(author.Fingerprint("ws")), "")
		landed := author.expectLanded("second", "libs/engine/first", "libs/engine/second", "libs/net/second", kernel+"/first")
		expect(s, "the commits of engine", author.Git(landed+"/libs/engine", "rev-list", "--count", "--no-merges", "HEAD"), "2")

		_, after := entries(author.must("pr", "status", "--json"))
		for _, path := range paths {
			expect(s, path, after[path].State, "merged")
		}
		author.must("pr", "merge", "--squash").Says("merged before")
		author.try("pr", "create").Expect(1).Says("faster has landed")
		author.follow(merged, "bring it here: ")
		author.must("status", "--check")
		author.must("publish", "--check", "--merged")
		author.must("branch", "--prune").Says("faster")
	}, everyForge...)
}

// Each style has to cope with a feature that came first and moved the same pins.
func TestTwoFeaturesRace(t *testing.T) {
	for _, flags := range [][]string{nil, {"--squash"}, {"--rebase"}} {
		t.Run(cmp.Or(append(flags, "merge")...), func(t *testing.T) {
			on(t, func(s *scene) {
				s.nestedShop("engine")
				quick, slow := s.member("quick").cloned(), s.member("slow").cloned()
				s.allow(flags...)
				quick.propose("quick", "libs/engine", kernel)
				slow.must("switch", "-c", "slow")
				slow.work("one", "libs/engine", kernel)
				slow.work("two", "libs/engine", kernel, ".")
				slow.must("pr", "create")
				merge := append([]string{"pr", "merge"}, flags...)
				quick.must(merge...)
				_, standing := entries(slow.must("pr", "status", "--json"))
				expect(s, "the root's conflict", standing["."].Conflicts, "pins")

				slow.must(merge...)
				landed := slow.expectLanded("two", "libs/engine/quick", "libs/engine/two", kernel+"/quick", kernel+"/two")
				if slices.Contains(flags, "--rebase") {
					expect(s, "the root's commits", slow.Git(landed, "log", "-3", "--format=%s"), "two\none\nquick")
					slow.Scmproj(landed, "switch", "--detach", "HEAD~").Expect(0)
					for _, dir := range []string{"libs/engine", kernel} {
						expect(s, "the earlier pin of "+dir, slow.Git(filepath.Join(landed, dir), "log", "-2", "--format=%s"), "one\nquick")
					}
				}
				slow.must("switch", "main")
				slow.must("pull")
				slow.must("status", "--check")
			}, forge.Gitea)
		})
	}
}

func TestAFeatureThatLandsMidwayIsNotLost(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine")
		quick, slow := s.member("quick").cloned(), s.member("slow").cloned()
		quick.propose("quick", "libs/engine")
		slow.propose("slow", "libs/engine")
		var raced atomic.Bool
		var race testkit.Result
		s.proxy.Watch(func(r forges.Request) {
			if strings.HasSuffix(r.Path, "/git-receive-pack") && !raced.Swap(true) {
				race = quick.Scmproj("ws", "pr", "merge", "--squash")
			}
		})
		slow.must("pr", "merge", "--squash")
		race.Expect(0)
		slow.expectLanded("libs/engine/quick", "libs/engine/slow")
	}, forge.GitLab)
}

func TestNoneIsMergedUnlessAllCan(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine", "net")
		author, reviewer := s.member("author").cloned(), s.member("reviewer")
		s.configure(forges.Rules{Approvals: 1}, "net")
		s.configure(forges.Rules{RequiredChecks: []string{"build"}, Styles: []forge.Style{forge.Squash}}, "shop")
		author.must("switch", "-c", "faster")
		author.work("faster", "libs/engine", "libs/net")
		author.must("pr", "create", "--draft")
		refused := author.try("pr", "merge").Expect(1).Says("nothing was merged", "it is a draft")
		author.follow(refused, "end that everywhere: ")

		s.report("engine", "lint", forge.Failed)
		_, standing := entries(author.must("pr", "status", "--json"))
		expect(s, "the review", standing["libs/net"].Review, "required")
		expect(s, "the check", standing["libs/engine"].Checks[0].State, forge.Failed)
		author.must("pr", "status").Says("needs approval", "1 check failed", "1 check pending", "no conflict")
		author.try("pr", "merge", "--wait").Expect(1).Says("has failed", "it needs approval", "has not finished")
		s.report("engine", "lint", forge.Passed)
		s.report("shop", "build", forge.Passed)
		author.try("pr", "merge").Expect(1).Says("it needs approval", "git scmproj pr merge --wait")
		s.approve(reviewer, "net")
		author.try("pr", "merge", "--rebase").Expect(1).Says("allows no rebase")
		s.expectState(forge.Open, s.names...)

		// Each is merged in a way that it allows.
		author.must("pr", "merge")
		author.expectLanded("libs/engine/faster", "libs/net/faster")
	}, forge.Gitea, forge.GitLab)
}

func TestNewPinsAreCheckedAndApprovedAgain(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine")
		author, reviewer := s.member("author").cloned(), s.member("reviewer")
		s.configure(forges.Rules{Approvals: 1, DismissesApprovals: true, RequiredChecks: []string{"pins"}}, "shop")
		author.propose("faster", "libs/engine")
		s.approve(reviewer, "shop")
		s.report("shop", "pins", forge.Failed)
		author.try("pr", "merge", "--squash").Expect(1).Says("nothing was merged", "pins has failed")
		author.try("pr", "merge", "--squash", "--ignore-check", "pins").Expect(1).Says("landed: libs/engine; still to land: the root", "--wait")

		author.Write("told", "")
		wait := author.Start(author.Command("ws", "sh", "-c", "exec git scmproj pr merge --squash --wait 2>../told"))
		if !testkit.Eventually(func() bool { return strings.Contains(author.Read("told"), "Waiting for the root: ") }) {
			s.Fatalf("it does not wait:\n%s", author.Read("told"))
		}
		// The workspace is the user's while it waits.
		author.must("switch", "main")
		s.expectState(forge.Open, "shop")
		s.approve(reviewer, "shop")
		s.report("shop", "pins", forge.Passed)
		if wait().Code != 0 {
			s.Fatal(author.Read("told"))
		}
		author.expectLanded("libs/engine/faster")
	}, forge.GitHub)
}

func TestOnlyWhatWasCheckedIsMerged(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine", "net")
		author, other := s.member("author").cloned(), s.member("other")
		author.propose("faster", "libs/engine", "libs/net")
		push := func(name, file string) {
			if !other.Exists(name) {
				other.Git(".", "clone", "--quiet", "--branch", "faster", s.url(name))
			}
			other.Commit(name, file, testkit.Files{file: file})
			other.Git(name, "push", "--quiet")
		}
		push("net", "early")
		refused := author.try("pr", "merge").Expect(1).Says("nothing was merged", "and not at its pin")
		author.follow(refused, "look at them: ")
		author.must("commit", "-m", "Take the early commit")
		author.try("pr", "merge").Expect(1).Says("push the rest")
		author.must("pr", "create")

		var pushed atomic.Bool
		s.proxy.Watch(func(r forges.Request) {
			if strings.HasSuffix(r.Path, "/merge") && !pushed.Swap(true) {
				push("net", "late")
			}
		})
		author.try("pr", "merge", "--squash").Expect(1).Says("landed: libs/engine; still to land: libs/net, the root")
		s.expectState(forge.Open, "net", "shop")

		other.Git("net", "push", "--quiet", "--force", "origin", "HEAD~:faster")
		push("shop", "unseen")
		author.try("pr", "merge", "--squash").Expect(1).Says("and yours at")
		s.expectState(forge.Open, "net", "shop")
		author.must("pull")
		author.must("pr", "merge", "--squash")
		author.expectLanded("unseen", "libs/net/early")
	}, forge.Gitea)
}

func TestAConflictInCodeMergesNone(t *testing.T) {
	on(t, func(s *scene) {
		s.shop("engine", "net")
		quick, slow := s.member("quick").cloned(), s.member("slow").cloned()
		for _, p := range []*person{quick, slow} {
			p.Write("ws/libs/net/README", p.name+"\n")
			p.propose(p.name, "libs/engine")
		}
		quick.must("pr", "merge", "--squash")
		slow.try("pr", "merge", "--squash").Expect(1).Says("nothing was merged", "it conflicts with main in README")
		s.expectState(forge.Open, s.names...)
		slow.Git("ws/libs/net", "merge", "--quiet", "--strategy-option", "ours", "--no-edit", "origin/main")
		slow.must("commit", "-m", "Settle the conflict")
		slow.must("pr", "create")
		slow.must("pr", "merge", "--squash")
		slow.expectLanded("libs/engine/"+quick.name, "libs/engine/"+slow.name)
	}, forge.GitLab)
}

func TestWhatWasMergedByHandIsPinnedAsItLanded(t *testing.T) {
	on(t, func(s *scene) {
		s.nestedShop("engine")
		author := s.member("author").cloned()
		author.propose("faster", "libs/engine", kernel)
		s.box.Check(s.forge.MergeByHand(s.repo("engine"), 1, forge.Squash))
		s.box.Check(s.forge.MergeByHand(s.repo("platform"), 1, forge.Squash))
		author.try("pr", "merge", "--squash").Expect(1).Says("a squash would replace its pin")
		s.box.Check(s.forge.CloseByHand(s.repo("kernel"), 1))
		author.follow(author.try("pr", "merge").Expect(1).Says("was closed"), "open another: ")
		author.must("pr", "merge")
		author.expectLanded("libs/engine/faster", kernel+"/faster")
	}, forge.GitHub)
}
