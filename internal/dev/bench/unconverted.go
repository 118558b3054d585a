package main

import (
	"slices"
	"strings"
	"time"
)

// unconvertedTools are git, if it is among the installed tools, and ours, both on a project of submodules.
func unconvertedTools(installed []tool) []tool {
	us := ours()
	us.dir, us.manifest = "unconverted", gitmodules
	return append(slices.DeleteFunc(slices.Clone(installed), func(t tool) bool { return t.name != submodule().name }), us)
}

func (m match) cloningSubmodules() timings {
	times := m.cloningAgain()
	m.verifyOrdinary(m.secondDir(m.us()))
	return times
}

// inGitsClone times all tools in one workspace, which git has made.
func (m match) inGitsClone() timings {
	dir := m.workspace(submodule())
	times := m.inTurn(m.quickRuns, func(t tool) time.Duration { return m.time(dir, t.lines(m.work)...) })
	m.verify(dir, m.pins(m.set.upstreams, m.set.via, 0))
	m.verifyOrdinary(dir)
	return times
}

// verifyOrdinary stops the benchmark unless git finds every submodule in dir checked out, and nothing else.
func (b *bench) verifyOrdinary(dir string) {
	changes := b.box.Git(dir, "--no-optional-locks", "status", "--porcelain", "--ignored")
	listed := b.box.Git(dir, "submodule", "status")
	isAmiss := func(line string) bool { return strings.IndexAny(line, "-+U") == 0 }
	if lines := strings.Split(listed, "\n"); changes != "" || len(lines) != len(b.upstreams) || slices.ContainsFunc(lines, isAmiss) {
		b.stop("%s is no ordinary checkout of submodules:\n%s\n%s", dir, changes, listed)
	}
}
