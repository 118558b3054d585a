package main

import (
	"io"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// The benchmark checks its own results. Here it runs at a tiny size, and no time is judged.
func TestEveryRowAndFigureIsMeasured(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "sshd")
	b := &bench{options: options{components: 1, files: 3, commits: 2, runs: 1, quickRuns: 1, peers: true}, box: testkit.New(t), log: io.Discard}
	var out strings.Builder
	b.run(&out)
	wanted := []string{"| submodule |", "`--version`", "merging snapshots of 5 lines", "of 3 files, clean", "`status`, 1 → 10 components",
		"status after 10 recorded operations"}
	for _, table := range tables(nil) {
		for _, r := range table.rows {
			wanted = append(wanted, "| "+table.prefix+r.name+" | ")
		}
	}
	for _, text := range wanted {
		if !strings.Contains(out.String(), text) {
			t.Errorf("the report lacks %q:\n%s", text, &out)
		}
	}
}

func TestAToolThatEndsElsewhereStopsTheBenchmark(t *testing.T) {
	b := &bench{options: options{components: 1, files: 1, commits: 2}, box: testkit.New(t)}
	b.serve()
	dir := b.cloneOf(b.usualSet(), submodule())
	defer func() {
		if stopped, _ := recover().(failure); !strings.Contains(string(stopped), "is not just") {
			t.Errorf("a wrong commit gave %q", stopped)
		}
	}()
	b.box = b.box.For(failure(""))
	b.verify(dir, b.pins(b.upstreams, overFile, 1))
}
