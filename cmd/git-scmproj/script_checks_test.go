package main

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func init() {
	action("exits STATUS PROGRAM [ARG...]", expectStatus)
	action("unprivileged STATUS PROGRAM [ARG...]", expectStatusUnprivileged)
	check("head DIR REV [BRANCH|detached]", checkHead)
	check("pinned COMPONENT ID [PROJECT_DIR]", checkPin)
	check("clean DIR...", checkClean)
	check("holds FILE LINE...", checkText)
	action("freeze DIR", freezeDirectory)
	check("unchanged DIR", checkUnchanged)
	action("need PROGRAM|corpus...", needPrograms)
}

func expectStatus(s script, args []string) {
	s.require(len(args) >= 2)
	want, err := strconv.Atoi(args[0])
	s.require(err == nil)
	got := s.statusOf(args[1], args[2:]...)
	s.verdict(got == want, "the exit status is %d", got)
}

// statusOf runs a program, which must not panic, and returns its exit status.
func (s script) statusOf(program string, args ...string) (got int) {
	err := s.Exec(program, args...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	s.Check(err)
	s.verdict(!strings.Contains(s.ReadFile("stderr"), "\ngoroutine "), "the program panicked")
	return got
}

// expectStatusUnprivileged takes from root its right to ignore the modes of files.
func expectStatusUnprivileged(s script, args []string) {
	s.require(len(args) >= 2)
	if os.Geteuid() == 0 {
		needPrograms(s, []string{"setpriv"})
		args = slices.Insert(args, 1, "setpriv", "--bounding-set=-dac_override,-dac_read_search,-fowner", "--inh-caps=-all")
	}
	expectStatus(s, args)
}

func checkHead(s script, args []string) {
	s.require(len(args) == 2 || len(args) == 3)
	dir := s.MkAbs(args[0])
	if !s.box.Exists(filepath.Join(dir, ".git")) && !strings.HasSuffix(dir, ".git") {
		s.Fatalf("%s is not the top of a repository", args[0])
	}
	head := s.box.Head(dir)
	branch := cmp.Or(s.box.Git(dir, "branch", "--show-current"), "detached")
	holds := head == args[1] || head == s.resolve(dir, args[1])
	s.verdict(holds && (len(args) == 2 || branch == args[2]), "%s is at %s (%s)", args[0], head, branch)
}

func checkPin(s script, args []string) {
	s.require(len(args) == 2 || len(args) == 3)
	snapshot := s.ReadFile(filepath.Join(append(args, ".")[2], testkit.SnapshotFile))
	s.verdict(slices.Contains(strings.Split(snapshot, "\n"), args[0]+" = "+args[1]), "the snapshot is:\n%s", snapshot)
}

func checkClean(s script, dirs []string) {
	s.require(len(dirs) > 0)
	for _, dir := range dirs {
		changes := s.box.Git(s.MkAbs(dir), "--no-optional-locks", "status", "--porcelain")
		s.verdict(changes == "", "git status in %s says %q", dir, changes)
	}
}

func checkText(s script, args []string) {
	s.require(len(args) >= 2)
	text := s.ReadFile(args[0])
	s.verdict(text == joinLines(args[1:]), "%s holds %q", args[0], text)
}

func freezeDirectory(s script, args []string) {
	s.require(len(args) == 1)
	dir := filepath.Clean(s.MkAbs(args[0]))
	s.frozen[dir] = s.box.Fingerprint(dir)
}

func checkUnchanged(s script, args []string) {
	s.require(len(args) == 1)
	dir := filepath.Clean(s.MkAbs(args[0]))
	before, ok := s.frozen[dir]
	if !ok {
		s.Fatalf("freeze %s first", args[0])
	}
	diff := before.Diff(s.box.Fingerprint(dir))
	s.verdict(diff == "", "changes since the freeze:\n%s", cmp.Or(diff, "none"))
}

func needPrograms(s script, names []string) {
	s.require(len(names) > 0)
	for _, name := range names {
		if name == "corpus" {
			s.Setenv("CORPUS", testkit.Corpus(s))
		} else {
			testkit.Need(s, name)
		}
	}
}
