package vcs

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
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
	return "brz merge -r " + refusal.Word("revid:"+string(rev)) + " ."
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
	return "a " + operation + " is under way"
}

// FinishOrGiveUp is the advice for an operation under way in the tree at dir, a path from where the user is.
func FinishOrGiveUp(kind meta.VCS, dir string) string {
	return "finish it, or give it up; to see how: " + InDir(dir, Program(kind)+" status")
}

// InDir returns a command line that runs command in dir, a path from where the user is.
func InDir(dir, command string) string {
	if dir == "." {
		return command
	}
	return "cd " + refusal.Word(dir) + " && " + command
}

// CommandIn returns a command line that runs a system's program in dir, and leaves the shell where it is.
func CommandIn(kind meta.VCS, dir, args string) string {
	switch {
	case dir == ".":
		return Program(kind) + " " + args
	case kind == meta.Bazaar:
		return "(" + InDir(dir, "brz "+args) + ")"
	default:
		return "git -C " + refusal.Word(dir) + " " + args
	}
}

// RevertCommand returns the command that takes back commits, given newest first and with no merge among them.
func RevertCommand(commits []Commit) string {
	newest, oldest := commits[0].Revision, commits[len(commits)-1].Revision
	if !newest.IsGit() {
		return "brz merge -r " + refusal.Word("revid:"+string(newest)+"..before:revid:"+string(oldest)) + " ."
	}
	words := []string{"git revert"}
	for _, commit := range commits {
		words = append(words, commit.Revision.Short())
	}
	return strings.Join(words, " ")
}
