package main

import "time"

// running times work that leaves the workspace as it is.
func (m match) running() timings {
	times := m.inTurn(m.quickRuns, func(t tool) time.Duration { return m.time(m.workspace(t), t.lines(m.work)...) })
	m.verify(m.workspace(m.us()), m.pins(m.set.upstreams, m.set.via, 0))
	return times
}

// moving times a checkout after plain git has moved the root, there and back in turn.
func (m match) moving() timings {
	watched := m.set.upstreams[:min(movedPins+1, len(m.set.upstreams))]
	move := func(t tool, revision string, behind int) time.Duration {
		dir := m.workspace(t)
		m.box.Git(dir+"/"+t.root, "checkout", "-q", "--no-recurse-submodules", revision)
		took := m.time(dir, t.lines(m.work)...)
		m.verify(dir, m.pins(watched, m.set.via, behind))
		return took
	}
	return m.inTurn(m.quickRuns, func(t tool) time.Duration { return (move(t, "before", movedPins) + move(t, "-", 0)) / 2 })
}
