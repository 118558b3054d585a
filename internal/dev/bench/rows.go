package main

import (
	"fmt"
	"slices"
)

// A table is some rows that are measured on one set of components.
type table struct {
	// prefix tells its rows from those of other tables, for -only and the verdicts.
	title, prefix string
	set           func(*bench) componentSet
	// tools end with ours.
	tools []tool
	rows  []row
}

// A row is one work, done by every tool that has a way to do it.
type row struct {
	name string
	work work
	// target is how many times faster than the fastest peer we mean to be, or 0 for no such target.
	target  float64
	measure func(match) timings
	// needs are programs without which it is left out.
	needs []string
}

// A result is a row as measured.
type result struct {
	row
	times timings
}

func tables(tools []tool) []table {
	return []table{
		{title: "Many small components", set: (*bench).usualSet, tools: tools, rows: []row{
			{name: "first checkout, `file://`, empty cache", work: firstCheckout, target: 1, measure: cloning(overFile)},
			{name: "first checkout, HTTP, empty cache", work: firstCheckout, target: 1.5, measure: cloning(overHTTP)},
			{name: "second workspace, HTTP, warm cache", work: secondWorkspace, target: 5, measure: match.cloningAgain},
			{name: "checkout, nothing to do", work: checkout, target: 10, measure: match.running},
			{name: "checkout, 5 pins moved, objects present", work: checkout, target: 2.5, measure: match.moving},
			{name: "status", work: status, target: 3, measure: match.running},
			{name: "snapshot", work: snapshot, target: 3, measure: match.running},
			{name: "run `true` in each", work: runInEach, target: 2, measure: match.running},
			{name: "grep, one component matches", work: grep, target: 1.2, measure: match.findingRareWord},
			{name: "publish 5 components and the root", work: publishCommits, target: 1.5, measure: match.publishing},
			{name: "publish, nothing to push", work: publishNothing, measure: match.publishingNothing},
			{name: "pull, 5 pins moved", work: pull, target: 1.5, measure: pulling(movedPins)},
			{name: "pull, nothing new", work: pull, target: 2, measure: pulling(0)},
			{name: "update over SSH, nothing new", work: update, target: 2, measure: match.updatingOverSSH, needs: []string{"ssh", "sshd", "ssh-keygen"}},
		}},
		{title: "Real histories", prefix: "real histories: ", set: (*bench).realSet, tools: tools, rows: []row{
			{name: "first checkout", work: firstCheckout, target: 1.15, measure: cloning(overHTTP)},
			{name: "first checkout, depth 1", work: shallowCheckout, target: 1.3, measure: match.cloningShallow},
			{name: "second workspace", work: secondWorkspace, target: 3, measure: match.cloningAgain},
			{name: "status", work: status, target: 4, measure: match.running},
			{name: "grep", work: grep, target: 1, measure: match.findingCommonWord},
		}},
		{title: "Unconverted submodules", prefix: "unconverted: ", set: (*bench).usualSet, tools: unconvertedTools(tools), rows: []row{
			{name: "second clone, HTTP, warm cache", work: secondWorkspace, target: 4, measure: match.cloningSubmodules},
			{name: "checkout, nothing to do", work: fullCheckout, target: 4, measure: match.inGitsClone},
			{name: "the same, against `update --jobs 8`", work: checkout, target: 4, measure: match.inGitsClone},
			{name: "status", work: status, target: 4, measure: match.inGitsClone},
		}},
	}
}

// compare measures and prints the rows of a table that are wanted, and returns the ratios that have a target.
func (b *bench) compare(t table) []figure {
	var set componentSet
	var results []result
	var ratios []figure
	for _, r := range t.rows {
		if !b.wants(t.prefix+r.name) || !b.hasProgramsFor(r) {
			continue
		}
		if set.upstreams == nil {
			set = t.set(b)
		}
		tools := slices.DeleteFunc(slices.Clone(t.tools), func(t tool) bool { return t.ways[r.work] == nil })
		measured := result{r, r.measure(match{bench: b, set: set, tools: tools, work: r.work})}
		results = append(results, measured)
		if ratio := measured.ratio(); ratio > 0 && r.target > 0 {
			ratios = append(ratios, figure{
				name: t.prefix + r.name, value: fmt.Sprintf("%.2f×", ratio), target: fmt.Sprintf("%g×", r.target), isMet: ratio >= r.target,
			})
		}
	}
	printResults(b.out, t.title, t.tools, results)
	return ratios
}

func (b *bench) hasProgramsFor(r row) bool {
	for _, program := range r.needs {
		if !b.box.Has(program) {
			b.leaveOut(fmt.Sprintf("The row %q", r.name), program+" is not on the PATH")
			return false
		}
	}
	return true
}
