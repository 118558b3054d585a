package acceptance

import (
	"fmt"
	"os"
	"path"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// stumble runs a checkout with a hook that lets a few trees move, and then runs a line of shell.
// Without enough moves the checkout just ends, and after a kill it is undone.
// The line finds our process id in $HOME/pid.
func (h *history) stumble(line string) (result testkit.Result, before testkit.Fingerprint, stumbled bool) {
	h.writeProject()
	hooks, fuse := path.Join(h.box.Home, "hooks"), path.Join(h.box.Home, "fuse")
	h.box.Write(path.Join(hooks, "post-checkout"), `#!/bin/sh
case $PWD in */.git/*) exit ;; esac
read -r left <"$HOME/fuse"
echo $((left - 1)) >"$HOME/fuse"
if [ "$left" = 0 ]; then : >"$HOME/stumbled"; `+line+"; fi\n")
	h.box.Write(fuse, fmt.Sprintln(h.random.IntN(2)))

	before, work := h.fingerprint(), h.findWork()
	result = h.box.With("GIT_CONFIG_PARAMETERS='core.hooksPath="+hooks+"'").
		Run(workspaceDir, "sh", "-c", `echo $$ >"$HOME/pid"; exec "$0" checkout --force -j1`, testkit.Binary(h.t))
	h.tell("# with a hook that runs %q:\n%v", line, result)
	if result.Code < 0 {
		h.tell("%v", h.box.Scmproj(workspaceDir, "undo").Expect(0))
	}
	h.checkWork(work, h.findWork(), leave{force: true})
	h.hasForced = true
	return result, before, os.Remove(path.Join(h.box.Home, "stumbled")) == nil
}

func (h *history) failingHook() {
	if result, before, stumbled := h.stumble("exit 1"); stumbled {
		h.tally.add("checkout: rolled back")
		result.Expect(1)
		expectSame(h.t, "a failed checkout is rolled back", before, h.fingerprint())
	}
}

func (h *history) killedCheckout() {
	if _, before, stumbled := h.stumble(`kill -9 "$(cat "$HOME/pid")"`); stumbled {
		h.tally.add("checkout: killed")
		expectSame(h.t, "undo takes a killed checkout back", before, h.fingerprint())
	}
}

// deleteTree is the user's own rm -rf.
func (h *history) deleteTree() {
	if trees := h.trees(); len(trees) > 0 {
		dir := pick(h, trees).dir
		h.tell("# rm -rf %s", strings.TrimPrefix(dir, h.box.Dir+"/"))
		h.box.Check(os.RemoveAll(dir))
	}
	h.checkout()
}
