package main

import (
	"fmt"
	"time"
)

// longHistory compares two equal workspaces, of which one has recorded many operations.
func (b *bench) longHistory() []figure {
	const allowance = 1.1
	operations := 10 * b.components
	url := b.project("usual", ours(), b.upstreams, overFile)
	b.clone(ours(), "young", url)
	b.clone(ours(), "old", url)
	// The clone is the first operation, and the last one leaves the files as they were.
	component := b.upstreams[0].name
	for round := range operations - 2 {
		b.time("old", fmt.Sprintf("git-scmproj override %s round=%d", component, round))
	}
	b.time("old", "git-scmproj override --unset "+component)
	var history struct{ Operations []struct{} }
	b.box.Scmproj("old", "history", "--json").Expect(0).Decode(&history)
	if len(history.Operations) != operations {
		b.stop("the history has %d operations, not %d", len(history.Operations), operations)
	}
	// Until an index is newer than its files, status has to read them.
	time.Sleep(time.Second)
	for _, dir := range []string{"young", "old"} {
		b.time(dir, "git-scmproj run git status")
	}
	b.flush()
	var figures []figure
	for _, command := range []string{"checkout", "status"} {
		times := medians(3*b.quickRuns, b.repeat("young", "git-scmproj "+command), b.repeat("old", "git-scmproj "+command))
		growth := float64(times[1]) / float64(times[0])
		figures = append(figures, figure{
			name:   command + " after " + grouped(operations) + " recorded operations",
			value:  fmt.Sprintf("%s s, %.2f× that of a new clone", seconds(times[1]), growth),
			target: fmt.Sprintf("at most %g×", allowance), isMet: growth <= allowance,
		})
	}
	return figures
}
