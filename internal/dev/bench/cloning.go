package main

import (
	"strings"
	"time"
)

// clone times a tool's first checkout into dir.
func (b *bench) clone(t tool, dir, url string) time.Duration {
	b.empty(dir)
	return b.time(dir, t.lines(firstCheckout, "URL", url)...)
}

func cloning(via transport) func(match) timings {
	return func(m match) timings {
		return m.cloningAfresh(via, func(t tool) string { return projectName(m.set.name, t, via) })
	}
}

// cloningAfresh times the match's way to clone, with an empty cache.
func (m match) cloningAfresh(via transport, dirOf func(tool) string) timings {
	times := m.inTurn(m.runs, func(t tool) time.Duration {
		url := m.project(m.set.name, t, m.set.upstreams, via)
		m.emptyCache()
		m.empty(dirOf(t))
		return m.time(dirOf(t), t.lines(m.work, "URL", url)...)
	})
	for _, t := range m.tools {
		m.verify(dirOf(t), m.pins(m.set.upstreams, via, 0))
	}
	return times
}

func (m match) cloningShallow() timings {
	dirOf := func(t tool) string { return m.set.name + "-" + t.dir + "-shallow" }
	times := m.cloningAfresh(overHTTP, dirOf)
	for _, t := range m.tools {
		for _, p := range m.pins(m.set.upstreams, overHTTP, 0) {
			if commits := m.box.Git(dirOf(t)+"/"+p.path, "rev-list", "--count", "HEAD"); commits != "1" {
				m.stop("%s/%s has %s commits, not 1", dirOf(t), p.path, commits)
			}
		}
	}
	return times
}

func (m match) secondDir(t tool) string { return m.set.name + "-" + t.dir + "-second" }

// cloningAgain times a clone over HTTP for which we have our cache, and each peer an earlier workspace.
func (m match) cloningAgain() timings {
	url := func(t tool) string { return m.project(m.set.name, t, m.set.upstreams, overHTTP) }
	m.emptyCache()
	m.clone(m.us(), m.secondDir(m.us()), url(m.us()))
	asked := map[string][]string{}
	times := m.inTurn(m.runs, func(t tool) time.Duration {
		first := ""
		if !t.isOurs() {
			first = m.box.Path(m.workspace(t))
		}
		lines := t.lines(m.work, "URL", url(t), "FIRST", first)
		m.empty(m.secondDir(t))
		m.server.TakeRequests()
		took := m.time(m.secondDir(t), lines...)
		asked[t.name] = append(asked[t.name], m.requestsToComponents(m.set, t)...)
		return took
	})
	pins := m.pins(m.set.upstreams, overHTTP, 0)
	for _, t := range m.tools {
		m.verify(m.secondDir(t), pins)
		if requests := asked[t.name]; len(requests) > 0 && (t.isOurs() || !m.borrowsObjects(m.secondDir(t), pins)) {
			m.stop("%s did not use its cache: %s", t.name, requests[0])
		}
	}
	return times
}

// borrowsObjects reports whether each component in dir reads another repository's objects.
func (b *bench) borrowsObjects(dir string, pins []pin) bool {
	for _, p := range pins {
		if !strings.Contains(b.box.Git(dir+"/"+p.path, "count-objects", "-v"), "\nalternate: ") {
			return false
		}
	}
	return true
}
