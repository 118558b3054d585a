//go:build unix

package convert_test

import (
	"fmt"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// killingGit is the real git, but for its call number $KILL_AT, after which the program that ran it is killed.
const killingGit = `#!/bin/sh
echo >>"$CALLS"
%q "$@"
status=$?
[ "$(wc -l <"$CALLS")" -eq "$KILL_AT" ] && kill -9 $PPID
exit $status
`

func TestAConversionThatIsKilledAtAnyStepRollsBack(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	box.Config("protocol.file.allow", "always")
	for _, pair := range [][2]string{{"engine", "codec"}, {"shop", "engine"}} {
		box.Upstream(pair[0]).Commit(testkit.Files{
			".gitmodules":    fmt.Sprintf("[submodule %q]\npath = a/b/%[1]s\nurl = ../%[1]s.git\n", pair[1]),
			"a/b/" + pair[1]: testkit.Gitlink(box.Upstream(pair[1]).Rev("main")),
		})
	}
	box.Git(".", "clone", "-q", "--recurse-submodules", box.Upstream("shop").Dir, "ws")
	box.Git("ws/a/b/engine", "worktree", "add", "-q", box.Path("hotfix"))
	box.Write("ws/a/b/engine/a/b/codec/README", "changed")
	box.Write("bin/git", fmt.Sprintf(killingGit, testkit.Need(t, "git")))
	state := func() string {
		return box.Git("ws", "submodule", "foreach", "--recursive", "git status --porcelain") + box.Git("hotfix", "status", "--porcelain")
	}

	for _, command := range [][]string{{"import"}, {"export", "--to", "gitmodules", "--apply"}} {
		before, stateBefore, kills := box.Fingerprint("ws"), state(), 0
		for ; ; kills++ {
			box.Write("calls", "")
			doomed := box.With("PATH="+box.Path("bin")+":"+box.Getenv("PATH"), "CALLS="+box.Path("calls"), fmt.Sprint("KILL_AT=", kills+1))
			if result := doomed.Scmproj("ws", append(command, "-j1")...); result.Code != -1 {
				result.Expect(0)
				break
			}
			if !box.Exists("ws/.git/scmproj/journal") {
				// It was killed before it changed anything, or after it had finished.
				if box.Fingerprint("ws").Diff(before) == "" {
					continue
				}
			}
			box.Scmproj("ws", "undo").Expect(0)
			if diff := before.Diff(box.Fingerprint("ws")); diff != "" || state() != stateBefore {
				t.Fatalf("%s was killed after git call %d, and undo left:\n%s\n%s", command[0], kills+1, diff, state())
			}
		}
		if kills < 4 {
			t.Errorf("%s was killed only %d times", command[0], kills)
		}
	}
}
