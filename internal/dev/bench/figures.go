package main

import (
	"fmt"
	"strings"
	"time"
)

// A figure is a measurement of ours that no peer shares, with its target.
type figure struct {
	name, value, target string
	isMet               bool
}

// A survey takes some figures. Sizes follow b.components and b.files, so that a small run is quick.
type survey struct {
	name    string
	measure func(b *bench) []figure
}

// surveys are taken in this order.
var surveys = []survey{
	{"start-up", (*bench).startUp}, {"merge", (*bench).mergeSnapshots}, {"large component", (*bench).largeComponent}, {"scale", (*bench).scale},
	{"recorded operations", (*bench).longHistory}, {"worktree", (*bench).worktree}, {"solver", (*bench).solver},
}

func (b *bench) measureFigures() []figure {
	var figures []figure
	for _, s := range surveys {
		if b.wants(s.name) {
			b.usualSet()
			figures = append(figures, s.measure(b)...)
		}
	}
	return figures
}

// within is the figure for a time that must stay under a limit.
func within(name string, took, limit time.Duration) figure {
	return figure{name: name, value: seconds(took) + " s", target: fmt.Sprintf("under %g s", limit.Seconds()), isMet: took < limit}
}

func (b *bench) startUp() []figure {
	return []figure{within("`--version`", medians(3*b.quickRuns, b.repeat(".", "git-scmproj --version"))[0], 10*time.Millisecond)}
}

func (b *bench) mergeSnapshots() []figure {
	lines := 5 * b.components * b.components
	side := func(changed int) string {
		var text strings.Builder
		for i := range lines {
			id := i
			if i%10 == changed {
				id += lines
			}
			fmt.Fprintf(&text, "part%07d = %040x\n", i, id)
		}
		return text.String()
	}
	b.box.Write("merge/base", side(-1))
	b.box.Write("merge/other", side(2))
	took := medians(b.quickRuns, func() time.Duration {
		b.box.Write("merge/this", side(1))
		return b.time("merge", "git-scmproj merge-driver base this other")
	})[0]
	if merged := b.box.Read("merge/this"); !strings.Contains(merged, fmt.Sprintf("%040x", lines+1)) || !strings.Contains(merged, fmt.Sprintf("%040x", lines+2)) {
		b.stop("the merged snapshot lacks a side's pins")
	}
	return []figure{within("merging snapshots of "+grouped(lines)+" lines", took, 200*time.Millisecond)}
}

func (b *bench) largeComponent() []figure {
	const allowance = 10 * time.Millisecond
	files := b.components * b.files
	large := []upstream{b.generate("large", files, 2)}
	b.clone(ours(), "large", b.project("large", ours(), large, overFile))
	b.verify("large", b.pins(large, overFile, 0))
	// git reads every file that is of the same second as its index, until it has written a newer one.
	time.Sleep(time.Second)
	b.time("large/libs/large", "git status")
	b.flush()
	var figures []figure
	for _, state := range []string{"clean", "one file changed"} {
		times := medians(b.quickRuns, b.repeat("large", "git-scmproj status"), b.repeat("large/libs/large", "git status"))
		figures = append(figures, figure{
			name:   "status of one component of " + grouped(files) + " files, " + state,
			value:  seconds(times[0]) + " s, and `git status` " + seconds(times[1]) + " s",
			target: "at most 0.01 s more", isMet: times[0] <= times[1]+allowance,
		})
		b.box.Write("large/libs/large/src/dir0/file0.c", "changed\n")
	}
	return figures
}
