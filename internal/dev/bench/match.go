package main

import (
	"slices"
	"strings"
	"time"
)

// A match is the measuring of one row.
type match struct {
	*bench
	set  componentSet
	work work
	// tools are those that have a way to do the work, with ours last.
	tools []tool
}

// timings hold the median of each tool, by its name.
type timings map[string]time.Duration

// patience is how long a peer is timed once it is plain that it is not the fastest.
const patience = 4 * time.Second

func (m match) us() tool { return m.tools[len(m.tools)-1] }

// inTurn times each tool in turn, that many times over, so that a slow spell of the machine falls on all alike.
func (m match) inTurn(rounds int, once func(tool) time.Duration) timings {
	samples := make([][]time.Duration, len(m.tools))
	for range rounds {
		for i, t := range m.tools {
			if t.isOurs() || !isOutrun(samples[i], samples[:len(samples)-1]) {
				samples[i] = append(samples[i], once(t))
			}
		}
	}
	times := timings{}
	for i, t := range m.tools {
		times[t.name] = median(samples[i])
	}
	return times
}

// isOutrun reports whether a peer has used up our patience, and at its best took twice as long as another.
// Only the fastest peer decides a ratio.
func isOutrun(times []time.Duration, peers [][]time.Duration) bool {
	var spent time.Duration
	for _, took := range times {
		spent += took
	}
	return spent >= patience && slices.ContainsFunc(peers, func(other []time.Duration) bool {
		return len(other) > 0 && slices.Min(times) > 2*median(other)
	})
}

// workspace returns the workspace in which a tool does the work that needs no server, and makes it if need be.
func (m match) workspace(t tool) string { return m.cloneOf(m.set, t) }

// cloneOf returns a tool's workspace of a set, and makes it if need be.
func (b *bench) cloneOf(set componentSet, t tool) string {
	dir := projectName(set.name, t, set.via)
	if !b.box.Exists(dir) {
		b.clone(t, dir, b.project(set.name, t, set.upstreams, set.via))
		b.flush()
	}
	return dir
}

// requestsToComponents returns the HTTP requests since the last call, but for those to a tool's root.
func (b *bench) requestsToComponents(set componentSet, t tool) []string {
	root := " /" + projectName(set.name, t, overHTTP) + ".git/"
	return slices.DeleteFunc(b.server.TakeRequests(), func(request string) bool { return strings.Contains(request, root) })
}
