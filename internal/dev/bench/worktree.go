package main

import (
	"fmt"
	"time"
)

// worktree times worktree add against a clone from a warm cache, in turn.
func (b *bench) worktree() []figure {
	url := b.project("usual", ours(), b.upstreams, overHTTP)
	b.emptyCache()
	b.clone(ours(), "lender", url)
	round, last := 0, ""
	times := medians(b.quickRuns, func() time.Duration { return b.clone(ours(), "cloned", url) }, func() time.Duration {
		if last != "" {
			b.time("lender", "git-scmproj worktree remove ../"+last)
		}
		round++
		last = fmt.Sprint("task", round)
		b.flush()
		return b.time("lender", "git-scmproj worktree add ../"+last)
	})
	b.verify(last, b.pins(b.upstreams, overHTTP, 0))
	return []figure{{
		name:   "`worktree add`",
		value:  fmt.Sprintf("%s s, %.2f× a clone from a warm cache", seconds(times[1]), float64(times[1])/float64(times[0])),
		target: "at most 1×", isMet: times[1] <= times[0],
	}}
}
