package main

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// unconvertedTools are git and ours, both on a project of submodules.
func unconvertedTools() []tool {
	us := ours()
	us.dir, us.manifest = "unconverted", gitmodules
	return []tool{submodule(), us}
}

func unconvertedRows() []row {
	return []row{
		{name: "unconverted: second clone, HTTP, warm cache", target: 4, measure: (*bench).cloningSubmodules},
		{name: "unconverted: checkout, nothing to do", target: 4, measure: inGitsClone(func(t tool) string {
			return strings.Replace(t.checkout, "--jobs 8", "--init --recursive", 1)
		})},
		{name: "unconverted: the same, against `update --jobs 8`", target: 4, measure: inGitsClone(func(t tool) string { return t.checkout })},
		{name: "unconverted: status", target: 4, measure: inGitsClone(func(t tool) string { return t.status })},
	}
}

func (b *bench) cloningSubmodules(tools []tool) []time.Duration {
	times := cloning(overHTTP, true)(b, tools)
	b.verifyOrdinary(tools[len(tools)-1].dir + "-" + string(overHTTP))
	return times
}

// inGitsClone times all tools in one workspace, which git has made.
func inGitsClone(line func(tool) string) func(*bench, []tool) []time.Duration {
	return func(b *bench, tools []tool) []time.Duration {
		dir := b.workspace(submodule())
		times := medians(b.quickRuns, eachTool(tools, func(t tool) time.Duration { return b.time(dir, line(t)) })...)
		b.verify(dir, b.pins(b.upstreams, overFile, 0))
		b.verifyOrdinary(dir)
		return times
	}
}

// verifyOrdinary stops the benchmark unless git finds every submodule in dir checked out, and nothing else.
func (b *bench) verifyOrdinary(dir string) {
	changes := b.box.Git(dir, "--no-optional-locks", "status", "--porcelain", "--ignored")
	listed := b.box.Git(dir, "submodule", "status")
	isAmiss := func(line string) bool { return strings.IndexAny(line, "-+U") == 0 }
	if lines := strings.Split(listed, "\n"); changes != "" || len(lines) != len(b.upstreams) || slices.ContainsFunc(lines, isAmiss) {
		b.box.Check(fmt.Errorf("%s is no ordinary checkout of submodules:\n%s\n%s", dir, changes, listed))
	}
}
