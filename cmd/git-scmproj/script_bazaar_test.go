package main

import (
	"fmt"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func init() {
	check("brz DIR ARG...", runBrz)
	action("brz-commit [-as VAR] [-m MESSAGE] DIR [CHANGE...]", commitWithBrz)
	check("brz-head DIR REV", checkBrzHead)
	check("brz-clean DIR...", checkBrzClean)
	action("brz-serve", serveBazaar)
}

func (s script) bazaar() *testkit.Bazaar {
	if s.breezy == nil {
		s.breezy = s.box.Bazaar()
	}
	return s.breezy.In(s.box)
}

func runBrz(s script, args []string) {
	s.require(len(args) >= 2)
	result := s.bazaar().Run(s.MkAbs(args[0]), args[1:]...)
	_, _ = fmt.Fprint(s.Stdout(), result.Stdout)
	_, _ = fmt.Fprint(s.Stderr(), result.Stderr)
	s.verdict(result.Code == 0, "%s", result)
}

func commitWithBrz(s script, args []string) { s.commitWith(s.bazaar().Commit, args) }

func checkBrzHead(s script, args []string) {
	s.require(len(args) == 2)
	if !s.box.Exists(s.MkAbs(args[0]) + "/.bzr") {
		s.Fatalf("%s is not the top of a Bazaar tree", args[0])
	}
	head := s.bazaar().Head(s.MkAbs(args[0]))
	s.verdict(head == args[1], "%s is at %s", args[0], head)
}

func checkBrzClean(s script, dirs []string) {
	s.require(len(dirs) > 0)
	for _, dir := range dirs {
		changes := s.bazaar().Must(s.MkAbs(dir), "status", "--versioned")
		s.verdict(changes == "", "brz status in %s says %q", dir, changes)
	}
}

func serveBazaar(s script, args []string) {
	s.require(len(args) == 0)
	s.remember("BZR", s.box.ServeBazaar())
}
