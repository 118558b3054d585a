package acceptance

import (
	"fmt"
	"os"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// stumble runs a checkout with a hook that lets a few trees move, and then runs a line of shell.
// Without enough moves the checkout just ends, and after a kill it is undone.
// The line finds our process id in $stage/pid.
func (h *history) stumble(line string) (o outcome, stumbled bool) {
	stage := h.box.Path(stageDir)
	h.box.Write(h.box.Path(stageDir, "hooks", "post-checkout"), `#!/bin/sh
case $PWD in */.git/*) exit ;; esac
read -r left <"$stage/fuse"
echo $((left - 1)) >"$stage/fuse"
if [ "$left" = 0 ]; then : >"$stage/stumbled"; `+line+"; fi\n")
	h.box.Write(h.box.Path(stageDir, "fuse"), fmt.Sprintln(h.random.IntN(2)))

	o.before = h.observe()
	h.tell("# with a hook that runs %q:", line)
	o.Result = h.dated(h.box).With("stage="+stage, "GIT_CONFIG_PARAMETERS='core.hooksPath="+stage+"/hooks'").
		Run(workspaceDir, "sh", "-c", `echo $$ >"$stage/pid"; exec "$0" checkout --force -j1`, testkit.Binary(h.t))
	if o.Code < 0 {
		h.tell("%s", h.short(o.String()))
		o.Result = h.box.Scmproj(workspaceDir, "undo").Expect(0)
	}
	h.conclude(&o)
	h.checkWork(o.before.work, o.after.work, permission{force: true})
	h.checkConfined(commandOf(words("checkout")), nil, o)
	h.hasForced = true
	return o, os.Remove(h.box.Path(stageDir, "stumbled")) == nil
}

func (h *history) failingHook() {
	if o, stumbled := h.stumble("exit 1"); stumbled {
		h.tally.add(rolledBack, true)
		o.Expect(1)
		expectSame(h.t, "a failed checkout is rolled back", o.before.sight, o.after.sight)
	}
}

func (h *history) killedCheckout() {
	if o, stumbled := h.stumble(`kill -9 "$(cat "$stage/pid")"`); stumbled {
		h.tally.add(killed, true)
		expectSame(h.t, "undo takes a killed checkout back", o.before.sight, o.after.sight)
	}
}

// deleteTree is the user's own rm -rf.
func (h *history) deleteTree() {
	if trees := h.trees(); len(trees) > 0 {
		dir := pick(h, trees).dir
		h.tell("# rm -rf %s", h.short(dir))
		isSubmodule := h.form == metaFiles && h.textOf(dir, ".git") != ""
		h.box.Check(os.RemoveAll(dir))
		if isSubmodule {
			// A component that moves brings its submodule back, which undo does not delete again.
			if o := h.run("checkout"); o.done && !o.disturbed {
				h.checkComponents(h.project(), workspaceDir, false)
			}
			return
		}
	}
	h.checkout()
}
