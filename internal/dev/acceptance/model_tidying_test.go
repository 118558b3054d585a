package acceptance

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// playGC mostly removes components first, each after one more piece of work, so that nothing else keeps them.
func (h *history) playGC() {
	var removed []entry
	for _, e := range h.project() {
		if h.chance(3) {
			continue
		}
		inside := slices.DeleteFunc(h.trees(), func(t tree) bool {
			return !strings.HasPrefix(t.dir+string(filepath.Separator), h.dirOf(e)+string(filepath.Separator))
		})
		if len(inside) > 0 && !h.chance(6) {
			h.actIn(pick(h, inside))
		}
		removed = append(removed, e)
	}
	args := words("remove")
	for _, e := range removed {
		args = append(args, e.name)
	}
	before := h.project()
	isRemoved := len(removed) > 0 && h.run(args...).done

	parked := h.countParked()
	h.run(words("gc", h.oneOf("--days=0", "--days=0", "--days=0 --ignored", ""))...)
	h.tally.add(treeCollected, h.countParked() < parked)
	if isRemoved && !h.chance(4) {
		h.changeProject(func(*history, []entry, *entry) []entry { return before })
		h.checkout()
	}
}

func (h *history) countParked() (count int) {
	h.survey(workspaceDir, false, surveyor{
		onTree: func(_ tree, hidden bool) {
			if hidden {
				count++
			}
		},
		onFile: func(string, bool) {},
	})
	return count
}

func (h *history) playRemove() { h.operate("remove", h.someEntry().name) }

func (h *history) playDoctor() {
	if h.chance(2) {
		h.tell("# rm .git/info/exclude")
		h.box.Check(os.RemoveAll(h.box.Path(workspaceDir, ".git/info/exclude")))
	}
	h.run("doctor", "--fix")
}

// playRun has git prune what no ref keeps, which later commands must not miss.
func (h *history) playRun() { h.run("run", "--root", "--keep-going", "test ! -d .git || git prune") }

// playTrust gives a component a step that calls us again, so that the commands after it run one too.
func (h *history) playTrust() {
	h.operate("override", h.someEntry().name, "setup-command=git scmproj list >/dev/null || true")
	h.run(words("trust", h.oneOf("", "--yes", "--revoke"))...)
}
