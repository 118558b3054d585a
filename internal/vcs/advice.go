package vcs

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/meta"
)

// GoOnline is the advice for what --offline has stopped.
const GoOnline = "run it without --offline"

// Probe returns the command with which a user sees what the repository at url has, if they may read it.
func Probe(kind meta.VCS, url string) string {
	if kind == meta.Bazaar {
		return "brz log --line --limit 20 " + refusal.Word(url)
	}
	return "git ls-remote " + refusal.Word(url)
}

// MergeCommand returns the command that merges rev into a working tree.
func MergeCommand(rev Revision) string {
	if rev.IsGit() {
		return "git merge " + rev.Short()
	}
	return "brz " + MergeFromItself("revid:"+string(rev))
}

// MergeFromItself returns Breezy's arguments for a merge of revisions that the branch has. Breezy would
// remember the place, and a plain "brz merge" would then no longer merge the parent.
func MergeFromItself(spec string) string {
	return "merge -r " + refusal.Word(spec) + " . --no-remember"
}

// Program returns the name by which users run a system.
func Program(kind meta.VCS) string {
	if kind == meta.Bazaar {
		return "brz"
	}
	return "git"
}

// SetAside returns a system's word for putting changes away for later.
func SetAside(kind meta.VCS) string {
	if kind == meta.Bazaar {
		return "shelve"
	}
	return "stash"
}

// CheckAccess is the advice for a URL that the user has just given, and whose server refused it.
func CheckAccess(kind meta.VCS, url string) string {
	return "check the URL, and that you may read it: " + Probe(kind, url)
}

// SayUnderway words an operation that Repository.Underway named: "a merge is under way".
func SayUnderway(operation string) string {
	if operation == "am" {
		operation = "git am"
	}
	return "a " + operation + " is in progress"
}

// FinishOrGiveUp is the advice for an operation under way in the tree at dir, a path from where the user is.
func FinishOrGiveUp(kind meta.VCS, dir string) string {
	return "finish it, or give it up; to see how: " + CommandIn(kind, dir, "status")
}

// At returns a command of git's or Breezy's so that it runs in dir, a path from where the user is, and leaves the
// shell there for the advice that follows.
func At(dir, command string) string { return advice.Place{}.Below(dir).Reword(command) }

// CommandIn is At for a system's program.
func CommandIn(kind meta.VCS, dir, args string) string { return At(dir, Program(kind)+" "+args) }

// UntrackCommand returns the command after which the tree at dir no longer versions file, and still has it.
func UntrackCommand(kind meta.VCS, dir, file string) string {
	if file = refusal.Word(advice.NoOption(file)); kind == meta.Bazaar {
		return CommandIn(kind, dir, "rm --keep "+file)
	}
	return CommandIn(kind, dir, "rm --cached --force "+file)
}

// ResolvedCommand returns the command that says that the conflict in a file of the tree at dir is settled.
func ResolvedCommand(kind meta.VCS, dir, file string) string {
	if file = refusal.Word(advice.NoOption(file)); kind == meta.Bazaar {
		return CommandIn(kind, dir, "resolve "+file)
	}
	return CommandIn(kind, dir, "add "+file)
}

// RevertCommand returns the command that takes back commits, given newest first and with no merge among them.
func RevertCommand(commits []Commit) string {
	newest, oldest := commits[0].Revision, commits[len(commits)-1].Revision
	if !newest.IsGit() {
		return "brz " + MergeFromItself("revid:"+string(newest)+"..before:revid:"+string(oldest))
	}
	words := []string{"git revert"}
	for _, commit := range commits {
		words = append(words, commit.Revision.Short())
	}
	return strings.Join(words, " ")
}

// SayPointers words what Tree.Pointers found in the tree at dir, and the way out.
func SayPointers(dir string, pointers []Pointer) (problem, next string) {
	var paths, commands []string
	for _, pointer := range pointers {
		paths = append(paths, pointer.Path)
		if command := At(path.Join(dir, pointer.Submodule), "git lfs pull"); !slices.Contains(commands, command) {
			commands = append(commands, command)
		}
	}
	return "git-lfs has left a pointer in place of " + refusal.List(paths), "get the content: " + strings.Join(commands, " && ")
}

// Unshallow returns the command that gives the shallow clone at dir all of its history.
func Unshallow(dir string) string { return At(dir, "git fetch --unshallow") }

// The advice for a pin that its remote lacks. A plain publish passes over one that the root's remote has already.
const (
	RecheckCommand = "git scmproj publish --recheck"
	AskAuthor      = "its author should run: " + RecheckCommand
	NeverPublished = "it was likely never published; " + AskAuthor
)

// RefuseUnpublished is for a revision, or with none a branch, that a fetch did not find.
func RefuseUnpublished(spec string) *refusal.Error {
	return refusal.New("no remote has "+cmp.Or(Revision(spec).Short(), "its branch"), NeverPublished)
}
