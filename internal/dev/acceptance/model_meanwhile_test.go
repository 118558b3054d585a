package acceptance

import (
	"bufio"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// stageDir holds the hooks and pipes with which the model disturbs a command.
const stageDir = "stage"

// holdingHook stands before git pack-objects on the server's side. It lets the downloads of submodules pass,
// which come when trees are already moving.
const holdingHook = `#!/bin/sh
stage=${0%/*}
case $PWD in
*/util.git) ;;
*) echo held >"$stage/events" && read -r _ <"$stage/gate" ;;
esac
exec "$@"
`

// maxHolds is during how many of a command's downloads the user works.
const maxHolds = 3

// runHeldUp runs a command with one job, and lets the user work while each download waits.
func (h *history) runHeldUp(o *outcome, dir string, args []string) {
	if runtime.GOOS == "windows" {
		o.Result = h.dated(h.box).Scmproj(dir, args...)
		return
	}
	config, events, gate := h.prepareStage()
	defer events.Close()
	defer gate.Close()
	box := h.dated(h.box).With("GIT_CONFIG_GLOBAL=" + config)
	cmd := box.Command(dir, testkit.Binary(h.t), append([]string{"--jobs=1"}, args...)...)
	wait, ended := box.Start(cmd), make(chan testkit.Result, 1)
	go func() {
		defer fmt.Fprintln(events, "ended")
		defer close(ended)
		ended <- wait()
	}()
	// If the test fails meanwhile, the command must still come to its end.
	defer func() {
		_, _ = gate.Write(slices.Repeat([]byte{'\n'}, 100))
		<-ended
	}()
	for holds, lines := 0, bufio.NewScanner(events); lines.Scan() && lines.Text() == "held"; holds++ {
		if holds < maxHolds {
			h.tell("# while a download of the next command waits:")
			h.workMeanwhile(o)
		}
		fmt.Fprintln(gate)
	}
	if o.Result = <-ended; o.disturbed {
		h.tally.add(workedMeanwhile, o.Code == 0)
	}
}

func (h *history) prepareStage() (config string, events, gate *os.File) {
	config, hook := h.box.Path(stageDir, "config"), h.box.Path(stageDir, "hold")
	if !h.box.Exists(hook) {
		h.box.Write(hook, holdingHook)
		h.box.Write(config, fmt.Sprintf("[include]\npath = %q\n[uploadpack]\npackObjectsHook = %q\n", filepath.Join(h.box.Home, ".gitconfig"), "'"+hook+"'"))
		h.box.Must(stageDir, "mkfifo", "events", "gate")
	}
	open := func(name string) *os.File {
		pipe, err := os.OpenFile(h.box.Path(stageDir, name), os.O_RDWR, 0)
		h.box.Check(err)
		return pipe
	}
	return config, open("events"), open("gate")
}

// workMeanwhile counts what the user changes as having been so before the command.
func (h *history) workMeanwhile(o *outcome) {
	from := h.observe()
	h.userActs(1 + h.random.IntN(3))
	to := h.observe()
	o.disturbed = true
	o.before.sight = withChanges(o.before.sight, from.sight, to.sight)
	o.before.outside = withChanges(o.before.outside, from.outside, to.outside)
	o.before.work = withChanges(o.before.work, from.work, to.work)
}

func withChanges[M ~map[K]V, K, V comparable](base, from, to M) M {
	base = maps.Clone(base)
	for key := range from {
		if _, stays := to[key]; !stays {
			delete(base, key)
		}
	}
	for key, value := range to {
		if from[key] != value {
			base[key] = value
		}
	}
	return base
}
