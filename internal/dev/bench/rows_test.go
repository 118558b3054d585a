package main

import (
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestAFolderOfRepositoriesStandsForTheRealHistories(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	box.EmptyUpstream("../given/odd name").Import(testkit.Commit{Branch: "trunk", Files: testkit.Files{"a.c": "TODO\n", "b.png": "TODO\x00"}})
	box.Git("given/odd name.git", "symbolic-ref", "HEAD", "refs/heads/trunk")
	box.EmptyUpstream("../given/nested").Commit(testkit.Files{".gitmodules": ""})
	box.Write("given/notes", "")
	var out strings.Builder
	only := regexp.MustCompile("real histories: grep")
	b := &bench{options: options{quickRuns: 1, only: only, histories: box.Path("given")}, box: box, log: io.Discard}
	b.run(&out)
	for _, text := range []string{"nested.git is left out: it has submodules", "notes is left out", "1 given repositories", "| grep | "} {
		if !strings.Contains(out.String(), text) {
			t.Errorf("the report lacks %q:\n%s", text, &out)
		}
	}
}

func TestLookalikesAreTheSameEachTime(t *testing.T) {
	t.Parallel()
	refs := func() string {
		b := &bench{options: options{components: 1, files: 3, commits: 2}, box: testkit.New(t)}
		return b.box.Git(b.generateLookalikes()+"/00.git", "for-each-ref")
	}
	if first, second := refs(), refs(); first != second || !strings.Contains(first, "refs/heads/topic") || !strings.Contains(first, "refs/tags/") {
		t.Errorf("want the same branches and tags twice:\n%s\n\n%s", first, second)
	}
}

func TestTheFastestPeerWithAFigureGivesTheRatio(t *testing.T) {
	var out strings.Builder
	b := &bench{box: testkit.New(t), out: &out, log: io.Discard}
	takes := timings{"submodule": 4 * time.Second, "repo": 7 * time.Second, "west": 9 * time.Second, ourName: 2 * time.Second}
	runs := map[string]int{}
	measure := func(m match) timings {
		return m.inTurn(3, func(t tool) time.Duration {
			runs[t.name]++
			return takes[t.name]
		})
	}
	ratios := b.compare(table{
		set:   func(*bench) componentSet { return componentSet{} },
		tools: []tool{submodule(), vcstool(), repo(), west(), ours()},
		rows: []row{
			{name: "find", work: grep, target: 3, measure: measure},
			{name: "far", work: update, needs: []string{"no-such-program"}},
		},
	})
	if wanted := map[string]int{"submodule": 3, "repo": 3, "west": 1, ourName: 3}; !maps.Equal(runs, wanted) {
		t.Errorf("the tools ran %v times, want %v", runs, wanted)
	}
	if wanted := []figure{{name: "find", value: "2.00×", target: "3×"}}; !slices.Equal(ratios, wanted) {
		t.Errorf("got %v, want %v", ratios, wanted)
	}
	for _, text := range []string{"| find | 4.00 |  | 7.00 | 9.00 | 2.00 | 2.00× |\n", `"far" is left out: no-such-program is not on the PATH`} {
		if !strings.Contains(out.String(), text) {
			t.Errorf("the report lacks %q:\n%s", text, &out)
		}
	}
}
