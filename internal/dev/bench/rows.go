package main

import (
	"fmt"
	"strings"
	"time"
)

// A row is one kind of work that every tool does.
type row struct {
	name string
	// target is how many times faster than the fastest peer we mean to be.
	target float64
	// measure returns the median of each tool.
	measure func(b *bench, tools []tool) []time.Duration
	times   []time.Duration
}

func rows() []row {
	return []row{
		{name: "first checkout, `file://`, empty cache", target: 1, measure: cloning(overFile, false)},
		{name: "first checkout, HTTP, empty cache", target: 1.3, measure: cloning(overHTTP, false)},
		{name: "second workspace, HTTP, warm cache", target: 4, measure: cloning(overHTTP, true)},
		{name: "checkout, nothing to do", target: 10, measure: running(func(t tool) string { return t.checkout })},
		{name: "checkout, 5 pins moved, objects present", target: 2.5, measure: (*bench).moving},
		{name: "status", target: 3, measure: running(func(t tool) string { return t.status })},
		{name: "snapshot", target: 3, measure: running(func(t tool) string { return t.snapshot })},
		{name: "run `true` in each", target: 2, measure: running(func(t tool) string { return t.each })},
	}
}

func (b *bench) compare(rows []row, tools []tool) []row {
	var measured []row
	for _, r := range rows {
		if b.wants(r.name) {
			r.times = r.measure(b, tools)
			measured = append(measured, r)
		}
	}
	return measured
}

// clone times a tool's first checkout into dir.
func (b *bench) clone(t tool, dir, url string) time.Duration {
	b.empty(dir)
	var lines []string
	for _, line := range t.clone {
		lines = append(lines, strings.Replace(line, "URL", url, 1))
	}
	return b.time(dir, lines...)
}

// workspace returns a tool's usual workspace, and makes it if need be.
func (b *bench) workspace(t tool) string {
	dir := t.dir + "-" + string(overFile)
	if !b.box.Exists(dir) {
		b.clone(t, dir, b.project("usual", t, b.upstreams, overFile))
		b.flush()
	}
	return dir
}

func eachTool(tools []tool, work func(t tool) time.Duration) []func() time.Duration {
	works := make([]func() time.Duration, len(tools))
	for i, t := range tools {
		works[i] = func() time.Duration { return work(t) }
	}
	return works
}

func cloning(via transport, isWarm bool) func(*bench, []tool) []time.Duration {
	return func(b *bench, tools []tool) []time.Duration {
		if isWarm {
			b.emptyCache()
			us := tools[len(tools)-1]
			b.clone(us, "first", b.project("usual", us, b.upstreams, via))
		}
		times := medians(b.runs, eachTool(tools, func(t tool) time.Duration {
			if !isWarm {
				b.emptyCache()
			}
			b.server.TakeRequests()
			took := b.clone(t, t.dir+"-"+string(via), b.project("usual", t, b.upstreams, via))
			if isWarm && t.name == ours().name {
				b.verifyOnlyRootWasAsked()
			}
			return took
		})...)
		for _, t := range tools {
			b.verify(t.dir+"-"+string(via), b.pins(b.upstreams, via, 0))
		}
		return times
	}
}

// verifyOnlyRootWasAsked stops the benchmark if a component's server was asked, which a warm cache makes needless.
func (b *bench) verifyOnlyRootWasAsked() {
	for _, request := range b.server.TakeRequests() {
		if !strings.Contains(request, " /usual-") {
			b.box.Check(fmt.Errorf("the cache was not warm: %s", request))
		}
	}
}

func running(line func(tool) string) func(*bench, []tool) []time.Duration {
	return func(b *bench, tools []tool) []time.Duration {
		return medians(b.quickRuns, eachTool(tools, func(t tool) time.Duration { return b.time(b.workspace(t), line(t)) })...)
	}
}

// moving times a checkout after plain git has moved the root, there and back in turn.
func (b *bench) moving(tools []tool) []time.Duration {
	move := func(t tool, revision string, behind int) time.Duration {
		dir := b.workspace(t)
		b.box.Git(dir+"/"+t.root, "checkout", "-q", "--no-recurse-submodules", revision)
		took := b.time(dir, t.checkout)
		b.verify(dir, b.pins(b.upstreams[:min(movedPins+1, len(b.upstreams))], overFile, behind))
		return took
	}
	return medians(b.quickRuns, eachTool(tools, func(t tool) time.Duration {
		return (move(t, "before", movedPins) + move(t, "main", 0)) / 2
	})...)
}
