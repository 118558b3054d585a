package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/scmproj/git-scmproj/internal/deps/solver"
	"github.com/scmproj/git-scmproj/internal/deps/solver/solvertest"
)

// solver times the search alone, on graphs whose manifests are in memory. Each run has a graph of
// its own seed, since some are several times as hard as others.
func (b *bench) solver() []figure {
	const versions = 50
	packages := 10 * b.components
	var figures []figure
	for _, c := range []struct {
		name       string
		graph      func(seed uint64, packages, versions int) *solvertest.Graph
		isSolvable bool
	}{
		{"solving %s, most of which must go back", solvertest.Ecosystem, true},
		{"explaining why %s have no solution", solvertest.Doomed, false},
		{"the same for a chain of %s, where every manifest counts", func(_ uint64, packages, versions int) *solvertest.Graph { return solvertest.Chain(packages, versions) }, false},
	} {
		seed := uint64(0)
		took := medians(b.runs, func() time.Duration {
			seed++
			return b.solve(c.graph(seed, packages, versions), c.isSolvable)
		})[0]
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
		b.stop("the solver did not explain a graph that has no solution")
	}
	return took
}
