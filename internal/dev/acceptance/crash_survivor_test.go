//go:build linux

package acceptance

import (
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// Only Linux ends git when we are killed. One that is stopped outlives us there too, as any git does on macOS.
func TestRepairFirstEndsAGitThatOutlivedUs(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	engine := box.Upstream("engine")
	shop := box.Project("shop", testkit.Component{Name: "engine", Pin: engine.Rev("main")})
	box.Scmproj(".", "clone", shop.Dir, workspaceDir).Expect(0)
	pin := engine.Commit(testkit.Files{".gitattributes": "slow filter=slow\n", "slow": "1\n"})
	box.Project("shop", testkit.Component{Name: "engine", Pin: pin})
	box.Git(workspaceDir, "pull")
	box.Git(workspaceDir+"/libs/engine", "config", "filter.slow.smudge",
		`if test ! -e ~/stopped; then kill -STOP $PPID; echo $PPID >~/id; mv ~/id ~/stopped; fi; cat`)

	cmd := box.Command(workspaceDir, testkit.Binary(t), "checkout")
	wait := box.Start(cmd)
	if !testkit.Eventually(func() bool { return box.Exists(box.Home + "/stopped") }) {
		t.Fatal("the filter never ran")
	}
	id, err := strconv.Atoi(strings.TrimSpace(box.Read(box.Home + "/stopped")))
	box.Check(err)
	survivor, err := os.FindProcess(id)
	box.Check(err)
	defer func() { _ = survivor.Signal(syscall.SIGKILL) }()
	isRunning := func() bool {
		stat, err := os.ReadFile("/proc/" + strconv.Itoa(id) + "/stat")
		return err == nil && !strings.Contains(string(stat), ") Z ")
	}
	box.Check(cmd.Process.Kill())
	if wait(); !isRunning() {
		t.Fatal("git has ended with us, so this proves nothing")
	}

	box.Scmproj(workspaceDir, "checkout").Expect(0).Says("rolled back the interrupted checkout")
	if isRunning() {
		t.Error("git still runs")
	}
	box.Scmproj(workspaceDir, "status", "--check").Expect(0)
}
