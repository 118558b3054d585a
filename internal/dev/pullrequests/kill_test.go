package pullrequests

import (
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

// mergeKilled runs pr merge, and kills it once the server has answered the request for which isLast is true.
func (p *person) mergeKilled(flag string, isLast func(forges.Request) bool) (wasKilled bool) {
	p.s.Helper()
	cmd := p.Command("ws", testkit.Binary(p.s), "pr", "merge", flag)
	var starting sync.Mutex
	starting.Lock()
	p.s.proxy.Watch(func(r forges.Request) {
		starting.Lock()
		defer starting.Unlock()
		if isLast(r) {
			_ = cmd.Process.Kill()
		}
	})
	wait := p.Start(cmd)
	starting.Unlock()
	result := wait()
	p.s.proxy.Watch(nil)
	if result.Code != -1 {
		result.Expect(0)
	}
	return result.Code == -1
}

func nth(n int) func(forges.Request) bool {
	return func(forges.Request) bool {
		n--
		return n == 0
	}
}

func writes(r forges.Request) bool {
	return strings.HasSuffix(r.Path, "/merge") || strings.HasSuffix(r.Path, "/git-receive-pack") && r.Authorization != ""
}

func (s *scene) featureToKill() *person {
	s.nestedShop("engine", "net")
	author := s.member("author").cloned()
	s.configure(forges.Rules{DeletesBranches: true}, "kernel", "platform", "shop")
	author.must("switch", "-c", "faster")
	author.work("first", "libs/engine", kernel)
	author.work("second", "libs/net", kernel, ".")
	author.must("pr", "create")
	return author
}

func (p *person) expectFeatureOnce() {
	p.s.Helper()
	p.s.expectState(forge.Merged, p.s.names...)
	landed := p.expectLanded("second", "libs/engine/first", "libs/net/second", kernel+"/second")
	expect(p.s, "the commits that add the root's file", p.Git(landed, "rev-list", "--count", "HEAD", "--", "second"), "1")
}

// Only a request that writes leaves another state behind, so a kill after each of those reaches every one.
func TestEachRunIsKilledAfterItsFirstWrite(t *testing.T) {
	for flag, kind := range map[string]forge.Kind{"--squash": forge.Gitea, "--rebase": forge.GitHub} {
		t.Run(flag, func(t *testing.T) {
			on(t, func(s *scene) {
				author, kills := s.featureToKill(), 0
				s.allow(flag)
				for ; kills < 20 && author.mergeKilled(flag, writes); kills++ {
				}
				// Where a forge keeps the commits of a rebase, no pin needs a push.
				expect(s, "a kill for each of five merges, and of two pushes", kills == 7 || kills == 5 && flag == "--rebase", true)
				author.expectFeatureOnce()
			}, kind)
		})
	}
}

func TestAKillAfterEachRequestIsFinishedByASecondRun(t *testing.T) {
	if os.Getenv("SCMPROJ_TEST_KILLS") == "" {
		on(t, func(s *scene) {
			s.shop("engine")
			author := s.member("author").cloned()
			author.propose("faster", "libs/engine")
			// Each run gets one request further than the last.
			for n := 1; author.mergeKilled("--squash", nth(n)); n++ {
			}
			author.expectLanded("libs/engine/faster")
		}, forge.GitLab)
		return
	}
	for n, wasKilled := 1, true; wasKilled; n++ {
		wasKilled = false
		t.Run(strconv.Itoa(n), func(t *testing.T) {
			author := newScene(t, forge.Kind(os.Getenv("SCMPROJ_TEST_KILLS"))).featureToKill()
			wasKilled = author.mergeKilled("--squash", nth(n))
			author.must("pr", "merge", "--squash")
			author.expectFeatureOnce()
		})
	}
}
