//go:build linux

package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// withinBounds lets the kernel end a process that takes 200 MB or a second of processor time.
func withinBounds(t *testing.T, box *testkit.Sandbox, dir string, args ...string) testkit.Result {
	return box.Run(dir, "sh", append([]string{"-c", `ulimit -d 195000 && ulimit -t 1 && exec "$@"`, "sh", testkit.Binary(t)}, args...)...)
}

func TestLimits(t *testing.T) {
	t.Parallel()
	var components strings.Builder
	for i := range 50_001 {
		fmt.Fprintf(&components, "[component \"c%d\"]\nurl = ../c.git\n", i)
	}
	huge := strings.Repeat("\n", 16<<20+1)
	for name, limit := range map[string]struct {
		files testkit.Files
		says  string
	}{
		"large project.cfg":   {testkit.Files{testkit.ConfigFile: huge}, "16 MiB"},
		"large snapshot":      {testkit.Files{testkit.ConfigFile: "[project]\n", testkit.SnapshotFile: huge}, "16 MiB"},
		"too many components": {testkit.Files{testkit.ConfigFile: components.String()}, "50000"},
	} {
		t.Run(name, func(t *testing.T) {
			box := testkit.New(t)
			sub := box.EmptyUpstream("sub")
			box.Git(".", "clone", box.Project("shop", testkit.Component{Name: "sub", Pin: sub.Commit(limit.files)}).Dir)
			withinBounds(t, box, "shop", "checkout").Expect(1).Says(limit.says)

			box.Git(".", "clone", sub.Dir)
			withinBounds(t, box, "sub", "checkout").Expect(1).Says(limit.says)
			withinBounds(t, box, "sub", "status").Expect(1).Says(limit.says)
		})
	}
}

func TestNestingLimit(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	top := box.Upstream("level0")
	for level := 1; level <= 34; level++ {
		below := testkit.Component{Name: top.Name, Path: "in"}
		top = box.EmptyUpstream(fmt.Sprint("level", level))
		top.Commit(testkit.ProjectFiles(below))
	}
	box.Git(".", "clone", top.Dir, "shop")
	withinBounds(t, box, "shop", "checkout").Expect(1).Says("more than 32 levels")
	if box.Exists("shop/in") {
		t.Error("the refused project was checked out in part")
	}
}
