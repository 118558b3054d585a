package solver_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/deps/solver"
	"github.com/scmproj/git-scmproj/internal/deps/solver/solvertest"
)

type (
	graph       = solvertest.Graph
	requirement = solvertest.Need
	release     = solvertest.Release
)

// drawGraph draws a small graph. Any package may need any other, or itself.
func drawGraph(t *rapid.T) *graph {
	counts := rapid.SliceOfN(rapid.IntRange(1, 4), 1, 5).Draw(t, "versions")
	need := rapid.Custom(func(t *rapid.T) requirement {
		target := rapid.IntRange(0, len(counts)-1).Draw(t, "package")
		low := rapid.IntRange(1, counts[target]).Draw(t, "low")
		return requirement{Package: target, Low: low, High: low + rapid.SampledFrom([]int{3, 1, 0, 2, 0, 1, 3, -1}).Draw(t, "width")}
	})
	g := &graph{Root: rapid.SliceOfN(need, 1, 3).Draw(t, "root"), Packages: make([][]release, len(counts))}
	for i, count := range counts {
		for range count {
			g.Packages[i] = append(g.Packages[i], release{Needs: rapid.SliceOfN(need, 0, 3).Draw(t, "needs"), Broken: rapid.IntRange(0, 15).Draw(t, "broken") == 9})
		}
	}
	return g
}

// needs returns what the root and the chosen versions need, and fails if a package is not needed.
func needs(t *rapid.T, g *graph, versions []int) []requirement {
	all, reached := slices.Clone(g.Root), map[int]bool{}
	for i := 0; i < len(all); i++ {
		if p := all[i].Package; !reached[p] {
			reached[p] = true
			all = append(all, g.Packages[p][versions[p]-1].Needs...)
		}
	}
	for p, version := range versions {
		if version > 0 && !reached[p] {
			t.Fatalf("nothing needs %s in %v", solvertest.Name(p), versions)
		}
	}
	return all
}

func checkExplained(t *rapid.T, err error) {
	conflict, ok := errors.AsType[*solver.Conflict](err)
	if !ok || len(conflict.Clashes) == 0 {
		t.Fatalf("no explanation: %v", err)
	}
	for _, clash := range conflict.Clashes {
		if len(clash.Chains) == 0 || clash.Chains[0][0] != "root" {
			t.Fatalf("no chain from the root: %v", err)
		}
	}
}

// manyGraphs checks a property on more graphs than one run of rapid draws.
func manyGraphs(t *testing.T, property func(*rapid.T, *graph)) {
	rapid.Check(t, func(t *rapid.T) {
		for range 30 {
			property(t, drawGraph(t))
		}
	})
}

func TestEarlierAgreesWithBruteForce(t *testing.T) {
	manyGraphs(t, func(t *rapid.T, g *graph) {
		solution, err := solver.Earlier(context.Background(), g.Problem())
		if want := g.IsSolvable(); want != (err == nil) {
			t.Fatalf("solvable: %v, but got %v", want, err)
		}
		if err != nil {
			checkExplained(t, err)
			return
		}
		if err := g.Check(g.Versions(solution)); err != nil {
			t.Fatal(err)
		}
		needs(t, g, g.Versions(solution))
	})
}

func TestNewestMeetsEveryConstraint(t *testing.T) {
	manyGraphs(t, func(t *rapid.T, g *graph) {
		solution, err := solver.Newest(context.Background(), g.Problem())
		if err != nil {
			checkExplained(t, err)
		} else if err := g.Check(g.Versions(solution)); err != nil {
			t.Fatal(err)
		}
	})
}

func TestGuessPassesOnlyUpperBounds(t *testing.T) {
	manyGraphs(t, func(t *rapid.T, g *graph) {
		solution, err := solver.Guess(context.Background(), g.Problem())
		if err != nil {
			checkExplained(t, err)
			return
		}
		versions := g.Versions(solution)
		all := needs(t, g, versions)
		for _, need := range all {
			got := versions[need.Package]
			accepted := slices.ContainsFunc(all, func(n requirement) bool { return n.Package == need.Package && n.Low <= got && got <= n.High })
			if got < need.Low || !accepted {
				t.Fatalf("%s %d against %v", solvertest.Name(need.Package), got, need)
			}
		}
	})
}

// diamond has the root need p0 and p1, whose newest versions disagree about p2.
func diamond() *graph {
	on := func(low, high int) release { return release{Needs: []requirement{{Package: 2, Low: low, High: high}}} }
	return &graph{
		Root:     []requirement{{Package: 0, Low: 1, High: 9}, {Package: 1, Low: 1, High: 9}},
		Packages: [][]release{{on(1, 2), on(3, 4)}, {on(1, 2)}, make([]release, 5)},
	}
}

func TestTheThreeChoices(t *testing.T) {
	g := diamond()
	_, err := solver.Newest(t.Context(), g.Problem())
	if want := "root -> p0 2 -> p2 3-4\nroot -> p1 1 -> p2 1-2"; err == nil || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("Newest: %v", err)
	}
	if solution, _ := solver.Earlier(t.Context(), g.Problem()); !slices.Equal(g.Versions(solution), []int{1, 1, 2}) {
		t.Errorf("Earlier: %v", g.Versions(solution))
	}
	if solution, _ := solver.Guess(t.Context(), g.Problem()); !slices.Equal(g.Versions(solution), []int{2, 1, 4}) {
		t.Errorf("Guess: %v", g.Versions(solution))
	}
}

func TestABoundOnADirectRequirementIsNoConflict(t *testing.T) {
	g := diamond()
	g.Root = []requirement{{Package: 2, Low: 1, High: 9}, {Package: 0, Low: 1, High: 9}}
	g.Packages[0][0].Needs = nil
	if solution, err := solver.Newest(t.Context(), g.Problem()); !slices.Equal(g.Versions(solution), []int{2, 0, 4}) {
		t.Errorf("%v, %v", g.Versions(solution), err)
	}
}

func TestLargeGraphs(t *testing.T) {
	for _, g := range []*graph{solvertest.Ecosystem(1, 1000, 50), solvertest.Ecosystem(2, 30, 200)} {
		solution, err := solver.Earlier(t.Context(), g.Problem())
		if err = errors.Join(err, g.Check(g.Versions(solution))); err != nil {
			t.Error(err)
		}
	}
	for _, g := range []*graph{solvertest.Doomed(1, 1000, 50), solvertest.Chain(1000, 50)} {
		_, err := solver.Earlier(t.Context(), g.Problem())
		if err == nil || !strings.Contains(err.Error(), "root -> p0") || !strings.Contains(err.Error(), "p999") || len(err.Error()) > 4000 {
			t.Errorf("want a short chain from p0 to p999, got %v", err)
		}
	}
}

func TestACancelledSearchEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := solver.Earlier(ctx, diamond().Problem()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkEarlier(b *testing.B) {
	for name, g := range map[string]*graph{"ecosystem": solvertest.Ecosystem(1, 1000, 50), "doomed": solvertest.Doomed(1, 1000, 50), "chain": solvertest.Chain(1000, 50)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, _ = solver.Earlier(b.Context(), g.Problem())
			}
		})
	}
}
