package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/scmproj/git-scmproj/internal/solver"
	"github.com/scmproj/git-scmproj/internal/solver/solvertest"
)

func init() { surveys = append(surveys, survey{"solver", (*bench).solver}) }

// solver times the search alone, on graphs whose manifests are in memory.
func (b *bench) solver() []figure {
	const versions, seed = 50, 1
	packages := 10 * b.components
	var figures []figure
	for _, c := range []struct {
		name       string
		graph      *solvertest.Graph
		isSolvable bool
	}{
		{"solving %s, most of which must go back", solvertest.Ecosystem(seed, packages, versions), true},
		{"explaining why %s have no solution", solvertest.Doomed(seed, packages, versions), false},
		{"the same for a chain of %s, where every manifest counts", solvertest.Chain(packages, versions), false},
	} {
		took := medians(b.runs, func() time.Duration { return b.solve(c.graph, c.isSolvable) })[0]
		figures = append(figures, within(fmt.Sprintf(c.name, fmt.Sprintf("%s packages of %d versions", grouped(packages), versions)), took, time.Second))
	}
	return figures
}

func (b *bench) solve(graph *solvertest.Graph, isSolvable bool) time.Duration {
	start := time.Now()
	solution, err := solver.Earlier(context.Background(), graph.Problem())
	took := time.Since(start)
	if isSolvable {
		b.box.Check(errors.Join(err, graph.Check(graph.Versions(solution))))
	} else if conflict, ok := errors.AsType[*solver.Conflict](err); !ok || len(conflict.Clashes) == 0 {
		b.box.Check(failure("the solver did not explain a graph that has no solution"))
	}
	return took
}
