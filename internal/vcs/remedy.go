package vcs

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
)

// A Remedy is what the user can do about an Obstacle.
type Remedy uint8

// The remedies.
const (
	// TakeBack has no command of its own.
	TakeBack Remedy = iota
	Stash
	MoveAway
	FinishUnderway
	// ReturnHead puts back what is checked out, and ReturnBranch a branch that is not.
	ReturnHead
	ReturnBranch
	// Rerun is for a redo that the command itself would get past.
	Rerun
	// MoveAwayAndRestore is for an edit that a stash would lose.
	MoveAwayAndRestore
)

// Remedies says what to type about the obstacles of the tree or file at subject, a path from where the
// user is. No command that it gives loses work.
func Remedies(kind meta.VCS, subject string, obstacles []Obstacle) string {
	// git forces a branch only while it is not checked out, so that comes before any switch to it.
	ordered := slices.DeleteFunc(slices.Clone(obstacles), func(o Obstacle) bool { return o.Remedy != ReturnBranch })
	for _, obstacle := range obstacles {
		if obstacle.Remedy != ReturnBranch {
			ordered = append(ordered, obstacle)
		}
	}
	var lines []string
	for _, obstacle := range ordered {
		dir := path.Join(subject, obstacle.Submodule)
		var alike []string
		for _, other := range obstacles {
			if other.Remedy == obstacle.Remedy && other.Submodule == obstacle.Submodule {
				alike = append(alike, other.Path)
			}
		}
		if line := obstacle.advice(kind, dir, alike); !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

// advice gets the paths of all the obstacles in dir that have the same remedy.
func (o Obstacle) advice(kind meta.VCS, dir string, paths []string) string {
	switch o.Remedy {
	case Stash:
		return "set that aside: " + stashCommand(kind, dir, paths)
	case MoveAway:
		return o.wayAside(dir)
	case MoveAwayAndRestore:
		return o.wayAside(dir) + " && " + CommandIn(kind, dir, "checkout -- "+refusal.Word(o.Path))
	case FinishUnderway:
		return FinishOrGiveUp(kind, dir)
	case ReturnHead, ReturnBranch:
		return o.wayBack(kind, dir)
	case Rerun:
		return "run the command itself again, in place of redo"
	default:
		return "undo that"
	}
}

// wayAside takes a submodule's repository along, which would go on working on the old directory.
func (o Obstacle) wayAside(dir string) string {
	file := path.Join(dir, o.Path)
	steps := []string{"mv -- " + refusal.Word(file) + " " + refusal.Word(file+".kept")}
	for _, submodule := range o.Absorbed {
		own := path.Join(file+".kept", submodule.Dir, ".git")
		steps = append(steps, "rm -- "+refusal.Word(own), "mv -- "+refusal.Word(path.Join(file, submodule.GitDir))+" "+refusal.Word(own),
			"git config --file "+refusal.Word(own+"/config")+" --unset core.worktree")
	}
	return "keep it under another name: " + strings.Join(steps, " && ")
}

func stashCommand(kind meta.VCS, dir string, paths []string) string {
	const maxNamed = 8
	command := "stash push --include-untracked"
	if kind == meta.Bazaar {
		command = "shelve --all"
	}
	if paths = slices.Compact(paths); len(paths) <= maxNamed {
		command += " --"
		for _, path := range paths {
			command += " " + refusal.Word(path)
		}
	}
	return CommandIn(kind, dir, command)
}

// wayBack first gives a name to the commits that would otherwise be left without one.
func (o Obstacle) wayBack(kind meta.VCS, dir string) string {
	const keeping = "keep what is there under another name, and go back: "
	run := func(commands ...string) string {
		for i, command := range commands {
			commands[i] = CommandIn(kind, dir, command)
		}
		return strings.Join(commands, " && ")
	}
	now, want := o.Now.Revision, o.Want.Revision
	if kind == meta.Bazaar {
		return keeping + run("tag -r "+refusal.Word("revid:"+string(now))+" "+refusal.Word("kept-"+string(now)),
			"pull --overwrite -r "+refusal.Word("revid:"+string(want))+" .")
	}
	branch, kept := refusal.Word(o.Want.Branch), refusal.Word(cmp.Or(o.Now.Branch, "detached")+"-kept-"+now.Short())
	back := "switch " + branch
	switch {
	case o.Want.Branch == "":
		back = "switch --detach " + want.Short()
	case o.Now.Branch != o.Want.Branch:
	case want == "":
		return keeping + run("branch --move "+branch+" "+kept)
	case o.Remedy == ReturnBranch:
		back = "branch --force " + branch + " " + want.Short()
	default:
		back = "reset --keep " + want.Short()
	}
	if isLeftNamed := o.Now.Branch != "" && o.Now.Branch != o.Want.Branch; isLeftNamed || now == want || now == "" {
		return "go back: " + run(back)
	}
	return keeping + run("branch "+kept+" "+now.Short(), back)
}
